#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

using Triangle = std::array<Vec3, 3>;

/// Reads an ASCII or binary STL file.
std::vector<Triangle> read_surface(const std::filesystem::path& file);

/// The same, but it refuses a surface with holes. Triangles share their corners exactly, and
/// may face either way.
std::vector<Triangle> read_closed_surface(const std::filesystem::path& file);

}  // namespace talus
