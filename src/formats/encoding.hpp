#pragma once

#include <string>
#include <vector>

namespace talus::formats {

/// The bytes of `file` as UTF-8 with "\n" line ends. Where no mark gives the encoding, one in which the text holds the
/// `expected` words, in any case, is preferred.
std::string decode_text(std::string bytes, const std::string& file, const std::vector<std::string>& expected = {});

}  // namespace talus::formats
