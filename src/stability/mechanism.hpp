#pragma once

#include "stability/assessment.hpp"

namespace talus {

/// Takes the ground that moves at over a tenth of the greatest speed as sliding. Collective.
Mechanism describe_mechanism(const Space& space, const Standing& standing, NodalValues movement);

/// Of a local point, straight down from the surface.
double depth_of(const Painting& painting, const Standing& standing, const Vec3& point);

}  // namespace talus
