#pragma once

#include "cover/cover.hpp"

namespace talus {

/// Where cracks end on each other or on the model's surface: a point in 2D, and a straight stretch in 3D.
struct Junction {
  struct Branch {
    int crack;
    /// In the crack's plane, out of it.
    Vec3 outward;
  };

  Vec3 from;
  Vec3 to;
  std::vector<Branch> branches;
  /// On the surface: its boundaries and its normal there, with no facet.
  std::optional<SurfaceFace> mouth;
};

/// How the cracks hang together. Those of one sheet and one kind share physical patches, up to any junction; so the
/// pressure may bend or jump at a junction, and sheets that only pass through the same cell share nothing.
struct Network {
  Halo crack_halo;
  /// Slot `crack * (dimension + 1) + corner` stands for a corner of the cell of a crack's first element. As in
  /// find_patches, this holds the slot that leads each one's patch.
  std::vector<int> leaders;
  /// Each on one rank only.
  std::vector<Junction> junctions;
};

/// `kinds` has a number for each crack. Collective.
Network connect_cracks(const Ranks& ranks, const Painting& painting, const Cover& cover, const std::vector<int>& kinds);

/// Whether a crack is so narrow that its neighbours touch each other. It is then part of no network.
bool is_hairline(const Painting& painting, const Crack& crack);

}  // namespace talus
