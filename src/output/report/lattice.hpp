#pragma once

#include <cstdint>

#include "geometry/box.hpp"

namespace talus::report {

/// Sorts the points of a box into clusters, the same way on every rank.
class Lattice {
 public:
  using Key = std::uint64_t;

  /// The finest spacing, as a share of the box's longest edge. It only welds points that rounding has parted.
  static constexpr double finest = 1e-6;

  /// A thin model keeps a few clusters across, however wide the spacing.
  Lattice(const Box& box, double share) : spacing_(share * box.longest_edge()) {
    for (int axis = 0; axis < 3; ++axis) {
      steps_[axis] = std::max(std::min(spacing_, box.extent()[axis] / 4), finest * box.longest_edge());
      // An odd offset keeps round coordinates away from the clusters' borders.
      corner_[axis] = box.low[axis] - 1.4637 * steps_[axis];
    }
  }

  double spacing() const { return spacing_; }

  Key key(const Vec3& point) const {
    Key key = 0;
    for (int axis = 0; axis < 3; ++axis) key = key << 21 | static_cast<Key>(std::max(coordinate(point, axis), 0.0));
    return key;
  }

  /// The squared distance from the middle of the point's cluster, in spacings.
  double eccentricity(const Vec3& point) const {
    Vec3 offset;
    for (int axis = 0; axis < 3; ++axis) offset[axis] = std::fmod(coordinate(point, axis), 1) - 0.5;
    return dot(offset, offset);
  }

 private:
  double coordinate(const Vec3& point, int axis) const { return (point[axis] - corner_[axis]) / steps_[axis]; }

  double spacing_;
  Vec3 steps_;
  Vec3 corner_;
};

}  // namespace talus::report
