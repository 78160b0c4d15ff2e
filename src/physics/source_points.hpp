#pragma once

#include "space/space.hpp"

namespace talus {

/// Where a source acts on this rank. A point source has the weight 1.
struct SourcePoint {
  int element;
  WeightedPoint at;
};

/// Throws InputError for a point outside the model. Collective.
std::vector<SourcePoint> source_points(const Space& space, const Source& source);

}  // namespace talus
