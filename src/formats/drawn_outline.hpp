#pragma once

#include <string>
#include <vector>

#include "formats/gdal.hpp"

namespace talus::formats {

/// The corners (x, y) of the one closed outline on `layer` of a drawing; an empty name takes all layers.
std::vector<Vec3> drawn_outline(const Drawing& drawing, const std::string& layer, const std::string& file);

}  // namespace talus::formats
