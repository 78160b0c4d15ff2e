#pragma once

#include "cover/cover.hpp"
#include "cover/grid.hpp"

namespace talus {

/// Cuts the cells of a Share into manifold elements, and finds their faces. It leaves the halo unset.
Cover cut_cells(const Painting& painting, const std::vector<BareCell>& cells, int rank);

/// Sorts a cover's cracks, counts the owned ones, and gives each its ordinal.
void order_cracks(Cover& cover);
/// Links a cut cover's ghosts to their owners, and drops the specks that rounding has left. Collective.
void finish_cover(const Ranks& ranks, Cover& cover);

}  // namespace talus
