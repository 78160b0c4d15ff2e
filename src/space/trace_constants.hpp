#pragma once

#include "geometry/quadrature.hpp"

namespace talus {

/// The greatest ratio of a linear function's square over some faces to its square over an element, to which
/// `cell_share` of the whole cell is added. Both rules must be exact for quadratics.
double linear_trace_constant(const Simplex& cell, double cell_share, std::span<const WeightedPoint> element,
                             std::span<const WeightedPoint> faces);

}  // namespace talus
