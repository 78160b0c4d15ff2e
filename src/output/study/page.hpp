#pragma once

#include <filesystem>

namespace talus {

/// All that a study's report shows. page/data.js describes it.
inline constexpr const char* study_page_data_name = "study_report.json";
/// Raise it whenever the page can no longer show the data of earlier versions.
inline constexpr int study_page_format = 1;

/// Whether the folder's latest report is of a study, and not of a single run.
bool holds_study_page(const std::filesystem::path& folder);

/// Writes report.html from those data. Throws InputError if this version cannot read them.
void write_study_page(const std::filesystem::path& folder);

}  // namespace talus
