#pragma once

#include <filesystem>
#include <string>

namespace talus {

/// A text file in any usual encoding, as UTF-8 with "\n" line ends and no byte-order mark.
/// Like every reader here, it throws an InputError that names the file.
std::string read_text(const std::filesystem::path& file);

}  // namespace talus
