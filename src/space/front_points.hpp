#pragma once

#include "cover/tips.hpp"
#include "space/space.hpp"

namespace talus {

/// A tip, or in 3D a point of a fracture's front, with the ground about it from which its intensity is read.
struct FrontPoint {
  int part = 0;
  /// Local.
  Vec3 point;
  /// By rows: out of the fracture in its plane, across that plane, and along the front.
  Tensor axes;
  /// In the first two axes: away from the centre of the front's curvature, and as long as that is (1/m).
  Vec3 bend{};
  /// Of the ground that is read (m).
  double radius = 0;
  /// -1 on all ranks but the owner.
  int element = -1;
  /// Set in 2D.
  std::optional<Tip> tip{};
};

/// The same on all ranks. In 3D they leave out corners, curved fractures, and those that the cells are too large for.
/// Collective.
std::vector<FrontPoint> find_front_points(const Space& space);

}  // namespace talus
