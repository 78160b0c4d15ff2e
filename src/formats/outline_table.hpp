#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus::formats {

/// The points in a table of coordinates, row by row.
std::vector<Vec3> parse_outline_table(std::string_view text, const std::string& file);

}  // namespace talus::formats
