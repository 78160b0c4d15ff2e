#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "talus/base/vec3.hpp"

namespace talus {

/// A closed box along the axes; empty at first.
struct Box {
  static constexpr double far = std::numeric_limits<double>::max();

  Vec3 low{far, far, far};
  Vec3 high{-far, -far, -far};

  static Box around(std::span<const Vec3> points) {
    Box box;
    for (const Vec3& point : points) box.include(point);
    return box;
  }

  void include(const Vec3& point) { include(Box{point, point}); }

  void include(const Box& other) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], other.low[axis]);
      high[axis] = std::max(high[axis], other.high[axis]);
    }
  }

  bool empty() const { return low[0] > high[0]; }
  Vec3 extent() const { return high - low; }
  Vec3 centre() const { return 0.5 * (low + high); }
  double longest_edge() const { return std::ranges::max(extent().components); }
  Box grown(double margin) const { return {low - Vec3{margin, margin, margin}, high + Vec3{margin, margin, margin}}; }
  Box moved(const Vec3& by) const { return {low + by, high + by}; }
  bool contains(const Vec3& point) const { return overlaps({point, point}); }

  /// The part that lies in another box. Along an axis on which they miss each other, its ends are crossed.
  Box within(Box other) const {
    for (int axis = 0; axis < 3; ++axis) {
      other.low[axis] = std::max(low[axis], other.low[axis]);
      other.high[axis] = std::min(high[axis], other.high[axis]);
    }
    return other;
  }

  bool overlaps(const Box& other) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (other.high[axis] < low[axis] || other.low[axis] > high[axis]) return false;
    }
    return true;
  }

  double distance(const Vec3& point) const {
    Vec3 gap;
    for (int axis = 0; axis < 3; ++axis) gap[axis] = std::max({low[axis] - point[axis], point[axis] - high[axis], 0.0});
    return norm(gap);
  }
};

}  // namespace talus
