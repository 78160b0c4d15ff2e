#pragma once

#include "geometry/height_grid.hpp"
#include "geometry/shape.hpp"

namespace talus {

/// What lies under `top` and over `bottom`, where both exist, and within `outline` unless that is empty.
ShapePointer terrain_shape(HeightGrid top, HeightGrid bottom, const std::vector<Vec3>& outline);

}  // namespace talus
