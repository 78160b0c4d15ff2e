#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace talus {

/// Makes a folder ready for the files `names`, given relative to it. The folder keeps a list of what Talus wrote there:
/// nothing else is ever replaced. With `clear`, all on that list is removed first, so no stale result is left.
void claim_folder(const std::filesystem::path& folder, const std::vector<std::string>& names, bool clear);

/// Replaces a file at one stroke, so that no reader finds half of it.
void write_file(const std::filesystem::path& file, const std::string& content);

/// Throws the Error for a file that could not be written, with the reason that errno gives.
[[noreturn]] void fail_to_write(const std::filesystem::path& file);

}  // namespace talus
