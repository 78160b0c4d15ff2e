#pragma once

#include "base/ranks.hpp"
#include "cover/grid.hpp"

namespace talus {

/// A rank's part of the mathematical cover.
struct Share {
  /// Its own cells, then those of other ranks that share a vertex with one; each run in the order of the keys.
  std::vector<BareCell> cells{};
  /// The busiest rank's weight over the mean.
  double imbalance = 1;
};

/// The work that a cell is expected to make, given the cutters near it; 0 if it is empty.
double weight_of(const Painting& painting, const Simplex& cell, const std::vector<const Dissection::Cutter*>& cutters);

/// Drops the cells of other ranks that touch none of `rank`'s, and sorts the rest as a Share has them.
void keep_ghost_layer(std::vector<BareCell>& cells, int rank);

/// Splits the grid among the ranks by expected work. Collective; refuses a cover that would not fit into memory.
Share partition_grid(const Ranks& ranks, const Painting& painting);
/// The same for the case's mesh.
Share partition_mesh(const Ranks& ranks, const Painting& painting);

}  // namespace talus
