#pragma once

#include <vector>

#include "talus/base/error.hpp"
#include "talus/base/vec3.hpp"

namespace talus::formats {

using Polyline = std::vector<Vec3>;

/// The closed loops that lines make when ends within `tolerance` are joined; no loop repeats its first point. Lines
/// drawn twice count once, and open chains are left out. Refuses branches, and a chain that was meant to close.
std::vector<Polyline> closed_loops(const std::vector<Polyline>& lines, double tolerance, const Place& place);

}  // namespace talus::formats
