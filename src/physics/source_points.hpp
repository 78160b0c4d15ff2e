#pragma once

#include "space/space.hpp"

namespace talus {

/// Where a source acts on this rank. A point source has the weight 1.
struct SourcePoint {
  /// In a fracture, its crack.
  int element;
  WeightedPoint at;
};

/// None for a source that fills a fracture. Throws InputError for a point outside the model. Collective.
std::vector<SourcePoint> source_points(const Space& space, const Source& source);

}  // namespace talus
