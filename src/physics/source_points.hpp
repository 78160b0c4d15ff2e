#pragma once

#include "physics/rows.hpp"

namespace talus {

/// Where a source acts on this rank. The weights of a point source, or of a well, add up to 1.
struct SourcePoint {
  /// In a fracture, its crack.
  int element;
  WeightedPoint at;
};

inline bool acts_in_fractures(const Source& source) { return source.fracture >= 0 || !source.well.empty(); }

/// None for a source that fills a fracture. Throws InputError for a point outside the model. Collective.
std::vector<SourcePoint> source_points(const Space& space, const Source& source);

/// What the water of a source brings.
Opening opening_of(const Source& source, const Vec3& position, const TimeStep& step);

}  // namespace talus
