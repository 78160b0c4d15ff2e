#include "output/report/page.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "output/markup.hpp"
#include "output/report/json.hpp"
#include "output/result_folder.hpp"
#include "talus/base/error.hpp"

namespace talus::embedded {

// The files in page/, which the build turns into these.
extern const std::string_view report_html;
extern const std::string_view report_css;
extern const std::string_view report_js;

}  // namespace talus::embedded

namespace talus::report {
namespace {

/// In JSON a "<" stands only within strings. Without any, no text can end the script element or open a comment.
std::string inert(std::string_view json) {
  std::string safe;
  safe.reserve(json.size());
  for (const char letter : json) {
    if (letter == '<') {
      safe += "\\u003c";
    } else {
      safe += letter;
    }
  }
  return safe;
}

std::string read_data(const std::filesystem::path& folder) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored))
    throw InputError({folder.string()}, "there is no such folder", "Name the folder of results of a run or a check");
  std::ifstream stream(folder / data_name, std::ios::binary);
  if (!stream) {
    throw InputError({folder.string()}, fmt::format("there is no {} to read here", data_name),
                     "Run or check the case again, without `report = false` under [output], and let it end");
  }
  std::ostringstream text;
  text << stream.rdbuf();
  return text.str();
}

}  // namespace

std::string page_text(std::string_view title, std::string_view data) {
  return page_text(title, data, embedded::report_js);
}

std::string page_text(std::string_view title, std::string_view data, std::string_view script) {
  return fmt::format(fmt::runtime(embedded::report_html), fmt::arg("title", escaped(title)),
                     fmt::arg("style", embedded::report_css), fmt::arg("script", script),
                     fmt::arg("data", inert(data)));
}

void rewrite_page(const std::filesystem::path& folder) {
  const std::string data = read_data(folder);
  const Place place{(folder / data_name).string()};
  const auto members = plain_members(data);
  if (members && members->contains("format") && members->at("format") != std::to_string(data_format)) {
    throw InputError(
        place, fmt::format("it has format {}, and this version reads format {}", members->at("format"), data_format),
        "Use the version of Talus that wrote it, or run the case again");
  }
  if (!members || !members->contains("format") || !members->contains("title"))
    throw InputError(place, "it is damaged, or Talus did not write it", "Run the case again");
  claim_folder(folder, {page_name}, false);
  write_file(folder / page_name, page_text(members->at("title"), data));
}

}  // namespace talus::report
