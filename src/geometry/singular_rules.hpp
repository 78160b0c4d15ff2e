#pragma once

#include "geometry/quadrature.hpp"

// Rules in the plane for functions that go like half powers of the distance from a point, down to its inverse.

namespace talus {

void add_singular_rule(const Simplex& triangle, const Vec3& pole, std::vector<WeightedPoint>& rule);
/// Its points follow each other from the segment's first end. It is exact for a pole in line with the segment.
void add_singular_rule(const Facet& segment, const Vec3& pole, std::vector<WeightedPoint>& rule);

}  // namespace talus
