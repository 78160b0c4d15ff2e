#pragma once

#include <vector>

// Where a study samples: points of the open unit cube, which depend on nothing but the arguments.

namespace talus {

using Points = std::vector<std::vector<double>>;

/// More points only add to fewer.
Points independent_points(int count, int dimension, int seed);
/// Along each axis, one point falls into each of `count` equal strata.
Points latin_hypercube_points(int count, int dimension, int seed);
/// Sobol's sequence with Owen's scrambling.
Points sobol_points(int count, int dimension, int seed);

/// A walk through a grid of `levels` values on each axis, which changes each coordinate once, by half the levels.
struct MorrisPath {
  /// The levels, from 0, of its dimension + 1 points.
  std::vector<std::vector<int>> points;
  /// The axis of each move.
  std::vector<int> axes;
};

MorrisPath morris_path(int number, int dimension, int levels, int seed);

}  // namespace talus
