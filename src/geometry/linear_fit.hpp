#pragma once

#include "geometry/polygon.hpp"
#include "geometry/quadrature.hpp"

namespace talus {

/// The linear function on a facet that comes nearest to values at the points of a rule.
class LinearFit {
 public:
  LinearFit(std::span<const WeightedPoint> rule, const Vec3& normal) : rule_(rule), axes_(axes_across(normal)) {
    for (const WeightedPoint& at : rule) area_ += at.weight;
    for (const WeightedPoint& at : rule) centre_ += at.weight / area_ * at.point;
    for (const WeightedPoint& at : rule) {
      const Vec3 offset = flat(at.point);
      moments_ += at.weight / area_ * Vec3{offset[0] * offset[0], offset[1] * offset[1], offset[0] * offset[1]};
    }
    // Across a segment or a sliver, the function is level.
    moments_ += 1e-9 * (moments_[0] + moments_[1]) * Vec3{1, 1, 0};
  }

  /// Of a point's value in that at `point`.
  double share(std::size_t index, const Vec3& point) const {
    const Vec3 a = flat(rule_[index].point);
    const Vec3 b = flat(point);
    const double product =
        a[0] * b[0] * moments_[1] + a[1] * b[1] * moments_[0] - (a[0] * b[1] + a[1] * b[0]) * moments_[2];
    const double determinant = moments_[0] * moments_[1] - moments_[2] * moments_[2];
    return rule_[index].weight / area_ * (1 + (determinant > 0 ? product / determinant : 0));
  }

 private:
  Vec3 flat(const Vec3& point) const { return {dot(point - centre_, axes_[0]), dot(point - centre_, axes_[1])}; }

  std::span<const WeightedPoint> rule_;
  std::array<Vec3, 2> axes_;
  double area_ = 0;
  Vec3 centre_;
  /// xx, yy and xy about the centre.
  Vec3 moments_;
};

}  // namespace talus
