#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace talus::report {

inline constexpr const char* page_name = "report.html";
/// All that the page shows, from which it can be written again. page/data.js describes it.
inline constexpr const char* data_name = "report.json";
/// Raise it whenever the page can no longer show the data of earlier versions.
inline constexpr int data_format = 1;

/// The whole page. `data` is JSON.
std::string page_text(std::string_view title, std::string_view data);
/// The same with another script.
std::string page_text(std::string_view title, std::string_view data, std::string_view script);

/// Writes a folder's page again from its data. Throws InputError if there is none that this version can read.
void rewrite_page(const std::filesystem::path& folder);

}  // namespace talus::report
