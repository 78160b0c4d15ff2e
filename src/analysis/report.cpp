#include "talus/analysis/report.hpp"

#include "output/report/page.hpp"
#include "output/scaling.hpp"
#include "output/study/page.hpp"

namespace talus {

std::filesystem::path rewrite_report(const std::filesystem::path& folder) {
  if (holds_experiment(folder)) {
    gather_experiment(folder);
  } else if (holds_study_page(folder)) {
    write_study_page(folder);
  } else {
    report::rewrite_page(folder);
  }
  return folder / report::page_name;
}

}  // namespace talus
