#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

using Triangle = std::array<Vec3, 3>;

/// Reads an ASCII or binary STL file, and refuses a surface with holes. Triangles share their corners exactly, and
/// may face either way.
std::vector<Triangle> read_closed_surface(const std::filesystem::path& file);

}  // namespace talus
