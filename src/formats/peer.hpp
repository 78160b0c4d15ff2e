#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/record.hpp"

namespace talus::formats {

/// The accelerogram in a file of the PEER ground motion databases. Nothing if the text has no such header.
std::optional<Record> parse_peer(std::string_view text, const std::string& file);

}  // namespace talus::formats
