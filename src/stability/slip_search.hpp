#pragma once

#include "stability/slip_surface.hpp"

// Searches for the surface with the least factor. They take the same course on every rank.

namespace talus {

/// The factor of a surface in some number of slices; infinite if it has none.
using FactorOf = std::function<double(const SlipSurface& surface, int slices)>;

/// Among the circles from one point of the profile to another, starting from those between two local values of x.
/// Empty if none has a factor.
std::optional<SlipSurface> worst_circle(const Section& section, const FactorOf& factor_of, int slices,
                                        std::array<double, 2> between);

/// Moves the corners of a polyline that starts as `surface`, and keeps it concave upwards.
SlipSurface worst_polyline(const Section& section, const FactorOf& factor_of, const SlipSurface& surface, int slices);

}  // namespace talus
