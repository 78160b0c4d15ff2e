#include "space/stress_points.hpp"

namespace talus {

StressPoints::StressPoints(const Space& space, int element) : rule_(space.rule_of(element)) {
  const Simplex cell = space.cover().simplex_of(element);
  if (space.model().is_axisymmetric()) rule_ = quadratic_rule(std::span<const WeightedPoint>(rule_), cell);
  Simplex between{.dimension = cell.dimension};
  for (int index = 0; index <= cell.dimension; ++index) between.points[index] = rule_[index].point;
  centre_ = mean_point(between.corners());
  gradients_ = SimplexFrame(between).gradients();
  // Across the thinnest of slivers, a linear stress has less energy than the sliver stiffness; there it is constant.
  double steepness = 0;
  for (const Vec3& gradient : gradients_) steepness += dot(gradient, gradient);
  steepness *= std::pow(Box::around(cell.corners()).longest_edge(), 2);
  if (space.cover().elements[element].fraction > 10 * sliver_stiffness * steepness) return;
  gradients_ = {};
  for (WeightedPoint& at : rule_) at.point = centre_;
}

}  // namespace talus
