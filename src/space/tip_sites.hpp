#pragma once

#include "cover/cover.hpp"
#include "cover/tips.hpp"

namespace talus {

/// A tip inside the ground.
struct TipSite {
  Tip tip;
  /// The one that it heads into; -1 on all ranks but the owner.
  int element = -1;
};

/// In the same order on all ranks. Collective.
std::vector<TipSite> find_tip_sites(const Ranks& ranks, const Painting& painting, const Cover& cover);

/// The edge of the square or cube that an element's cell is part of.
inline double cell_size(const Cover& cover, int element) {
  return Box::around(cover.simplex_of(element).corners()).longest_edge();
}

/// In cells: no more than rounding.
inline constexpr double no_slack = 1e-11;

}  // namespace talus
