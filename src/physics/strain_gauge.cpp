#include "physics/strain_gauge.hpp"

namespace talus {

StrainGauge::StrainGauge(const Space& space, int element)
    : space_(&space), element_(element), is_sheet_(space.model().idealisation == Idealisation::plane_stress) {
  const Skeleton skeleton(space, element);
  const std::vector<WeightedPoint> rule = space.stiffness_rule_of(element);
  double volume = 0;
  for (const WeightedPoint& at : rule) volume += at.weight;
  Vec3 centroid;
  for (const auto& [point, weight] : rule) {
    const double share = volume > 0 ? weight / volume : 1.0 / static_cast<double>(rule.size());
    const Shapes shapes = skeleton.shapes_at(point);
    centroid += share * point;
    for (int node = 0; node < shapes.count; ++node) {
      gradients_[node] += share * shapes.gradients[node];
      hoops_[node] += share * skeleton.hoop(shapes, node, point);
    }
  }
  shares_ = skeleton.shapes_at(centroid).linear;
  if (space.cover().owns(element)) initial_stress_ = Mandel::of(skeleton.initial_stress(centroid));
  if (!space.model().mechanics) return;
  elasticity_ = skeleton.elasticity();
  push_share_ = skeleton.push_share();
  thickening_ = skeleton.thickening();
  if (is_sheet_) initial_stress_[2] = 0;
}

Mandel StrainGauge::strain_of(int slot, const Vec3& displacement) const {
  return Mandel::of(outer(displacement, gradients_[slot])) + hoops_[slot] * displacement[0] * Mandel::unit(2);
}

StrainGauge::Reading StrainGauge::strained_by(const Mandel& strain) const {
  Reading reading{push_share_ * trace(strain), elasticity_.stress(strain)};
  if (is_sheet_) reading.stress[2] = 0;
  return reading;
}

/// A sheet has no total stress across it, and so thickens under the push.
StrainGauge::Reading StrainGauge::pushed_by(double push, double expansion) const {
  if (!space_->model().mechanics) return {};
  if (!is_sheet_) return {0, -expansion * Mandel::identity()};
  return {thickening_ * push,
          (push - expansion) * Mandel::identity() - push_share_ * push * (Mandel::unit(0) + Mandel::unit(1))};
}

StrainGauge::Reading StrainGauge::read(const NodalValues& displacement, const Pores& pores) const {
  if (!space_->model().mechanics) return {0, initial_stress_};
  const int dimension = space_->dimension();
  const auto nodes = space_->nodes(Field::displacement).of(element_);
  Mandel strain;
  for (int slot = 0; slot < std::ssize(nodes); ++slot) {
    Vec3 moved;
    for (int axis = 0; axis < dimension; ++axis) moved[axis] = displacement[nodes[slot] * dimension + axis];
    strain += strain_of(slot, moved);
  }
  double push = 0;
  double expansion = 0;
  for (int corner = 0; corner <= dimension; ++corner) {
    const Pore& pore = pores[space_->nodes(Field::pressure).of(element_)[corner]];
    push += shares_[corner] * pore.push.value;
    expansion += shares_[corner] * pore.expansion.value;
  }
  const Reading strained = strained_by(strain);
  const Reading pushed = pushed_by(push, expansion);
  return {strained.volume_strain + pushed.volume_strain, initial_stress_ + strained.stress + pushed.stress};
}

StrainGauge::Reading StrainGauge::slope_at(int corner, const Pores& pores) const {
  const Pore& pore = pores[space_->nodes(Field::pressure).of(element_)[corner]];
  return pushed_by(shares_[corner] * pore.push.slope[0], shares_[corner] * pore.expansion.slope[0]);
}

Vec3 StrainGauge::slope_of(const Reading& weights, int slot) const {
  Vec3 slope;
  for (int axis = 0; axis < space_->dimension(); ++axis) {
    const Reading change = strained_by(strain_of(slot, Vec3::axis(axis)));
    slope[axis] = weights.volume_strain * change.volume_strain + dot(weights.stress, change.stress);
  }
  return slope;
}

}  // namespace talus
