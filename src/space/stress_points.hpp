#pragma once

#include "space/space.hpp"

namespace talus {

/// The dimension + 1 points at which an element's inelastic stress lives. It is linear between them, and they integrate
/// the product of two linear functions exactly.
class StressPoints {
 public:
  StressPoints(const Space& space, int element);

  const std::vector<WeightedPoint>& rule() const { return rule_; }
  const Vec3& centre() const { return centre_; }
  /// Of the linear function that is 1 at a point and 0 at the others.
  const Vec3& gradient(int index) const { return gradients_[index]; }
  /// The value of that function anywhere.
  double share(int index, const Vec3& point) const {
    return 1.0 / static_cast<double>(rule_.size()) + dot(gradients_[index], point - centre_);
  }

 private:
  std::vector<WeightedPoint> rule_;
  Vec3 centre_;
  std::array<Vec3, 4> gradients_{};
};

/// Whether an element has stress points in use. A speck stays elastic, which holds nothing up.
inline bool is_inelastic(const Space& space, int element) {
  return space.material_of(element).is_inelastic() && space.cover().elements[element].fraction > 1e4 * sliver_stiffness;
}

}  // namespace talus
