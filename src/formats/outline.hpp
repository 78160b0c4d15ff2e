#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

/// The corners (x, y) of the one closed outline in a table, or on `layer` (empty: any) of a DXF, shapefile or GeoJSON.
std::vector<Vec3> read_outline(const std::filesystem::path& file, const std::string& layer);

}  // namespace talus
