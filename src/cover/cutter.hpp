#pragma once

#include "cover/cover.hpp"
#include "cover/grid.hpp"

namespace talus {

/// Cuts the cells of a Share into manifold elements, and finds their faces. It leaves the halo unset.
Cover cut_cells(const Painting& painting, const std::vector<BareCell>& cells, int rank);

}  // namespace talus
