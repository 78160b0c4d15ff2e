#pragma once

#include "physics/state.hpp"

namespace talus {

// All are collective.

/// Within the ground; in 2D lengths, or in axisymmetric models the areas of their rings.
std::vector<double> fracture_part_areas(const Space& space);
std::vector<double> fracture_areas(const Space& space);

/// By fracture: its summed shear strength over its resultant shear force. NaN without any such force, and none without
/// mechanics.
std::vector<double> fracture_safety(const Space& space, const State& state);

}  // namespace talus
