#include "talus/analysis/report.hpp"

#include "output/report/page.hpp"

namespace talus {

std::filesystem::path rewrite_report(const std::filesystem::path& folder) {
  report::rewrite_page(folder);
  return folder / report::page_name;
}

}  // namespace talus
