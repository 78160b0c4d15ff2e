#include "output/study/page.hpp"

#include <fmt/format.h>

#include "output/report/json.hpp"
#include "output/report/page.hpp"
#include "output/result_folder.hpp"
#include "talus/base/error.hpp"

namespace talus::embedded {

/// The files in page/, after the tools of a run's page.
extern const std::string_view study_js;

}  // namespace talus::embedded

namespace talus {

bool holds_study_page(const std::filesystem::path& folder) {
  // A study removes the data of a run's page, and a run leaves a study's.
  std::error_code ignored;
  return std::filesystem::exists(folder / study_page_data_name, ignored) &&
         !std::filesystem::exists(folder / report::data_name, ignored);
}

void write_study_page(const std::filesystem::path& folder) {
  const std::string data = read_file(folder / study_page_data_name);
  const Place place{(folder / study_page_data_name).string()};
  const char* const remedy = "Run the study again with --restart, which repeats no run";
  const auto members = report::plain_members(data);
  if (!members || !members->contains("format") || !members->contains("title"))
    throw InputError(place, "it is damaged, or Talus did not write it", remedy);
  if (members->at("format") != std::to_string(study_page_format)) {
    throw InputError(
        place,
        fmt::format("it has format {}, and this version reads format {}", members->at("format"), study_page_format),
        remedy);
  }
  claim_folder(folder, {report::page_name}, false);
  write_file(folder / report::page_name, report::page_text(members->at("title"), data, embedded::study_js));
}

}  // namespace talus
