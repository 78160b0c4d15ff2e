#pragma once

#include <filesystem>
#include <limits>
#include <string>

namespace talus::formats {

/// A file's content, or its `first` bytes. Refuses what is absent, no ordinary file, or too large to be read.
std::string read_bytes(const std::filesystem::path& file, std::size_t first = std::numeric_limits<std::size_t>::max());

}  // namespace talus::formats
