#include "physics/skeleton.hpp"

namespace talus {

Skeleton::Skeleton(const Space& space, int element)
    : space_(space),
      element_(element),
      material_(space.material_of(element)),
      is_sheet_(space.model().idealisation == Idealisation::plane_stress),
      basis_(space.basis_of(element)),
      elasticity_(is_sheet_ ? material_.elasticity.in_plane_stress() : material_.elasticity),
      biot_(material_.biot * (is_sheet_ ? 2 * elasticity_.shear / material_.elasticity.oedometric() : 1)) {}

double Skeleton::thickening() const {
  return is_sheet_ ? material_.biot * material_.biot / material_.elasticity.oedometric() : 0;
}

Vec3 Skeleton::divergence(const Shapes& shapes, int node, const Vec3& point) const {
  const double radius = space_.radius_of(point);
  return radius > 0 ? shapes.gradients[node] + Vec3{shapes.values[node] / radius, 0} : shapes.gradients[node];
}

Tensor Skeleton::traction(const Shapes& shapes, int node, const Vec3& point, const Vec3& normal) const {
  const Vec3 sheared = elasticity_.shear * shapes.gradients[node];
  return outer(elasticity_.lambda * normal, divergence(shapes, node, point)) + outer(sheared, normal) +
         dot(sheared, normal) * Tensor::identity();
}

Vec3 Skeleton::displacement(const Shapes& shapes, const NodalValues& values) const {
  const int dimension = space_.dimension();
  const auto nodes = space_.nodes(Field::displacement).of(element_);
  Vec3 sum;
  for (int node = 0; node < shapes.count; ++node) {
    for (int axis = 0; axis < dimension; ++axis)
      sum[axis] += shapes.values[node] * values[nodes[node] * dimension + axis];
  }
  return sum;
}

double Skeleton::pore_stress(const Shapes& shapes, const NodalValues& pressure,
                             const std::vector<Wetness>& wetness) const {
  const auto nodes = space_.nodes(Field::pressure).of(element_);
  double sum = 0;
  for (std::size_t corner = 0; corner < nodes.size(); ++corner) {
    sum += shapes.linear[corner] * wetness[nodes[corner]].saturation.value * pressure[nodes[corner]];
  }
  return sum;
}

Tensor Skeleton::initial_stress(const Vec3& point, const Vec3& outward) const {
  return space_.model().initial.stress_at(space_.position(point - space_.painting().clearance() * outward));
}

Tensor Skeleton::total_stress(const Shapes& shapes, const Vec3& point, const NodalValues& displacement,
                              double pore_stress) const {
  const int dimension = space_.dimension();
  const auto nodes = space_.nodes(Field::displacement).of(element_);
  Tensor gradient;
  for (int node = 0; node < shapes.count; ++node) {
    for (int axis = 0; axis < dimension; ++axis)
      gradient[axis] += displacement[nodes[node] * dimension + axis] * shapes.gradients[node];
  }
  if (space_.model().is_axisymmetric()) {
    // On the axis, the hoop strain has the radial strain as its limit.
    const double radius = space_.radius_of(point);
    const bool on_axis = radius * norm(shapes.gradients[0] - shapes.gradients[1]) < 1e-3;
    gradient[2][2] = on_axis ? gradient[0][0] : this->displacement(shapes, displacement)[0] / radius;
  }
  Tensor stress = elasticity_.stress(gradient) + initial_stress(point) + -biot_ * pore_stress * Tensor::identity();
  if (is_sheet_) stress[2][2] = 0;
  return stress;
}

Tensor Skeleton::effective_stress(const Shapes& shapes, const Vec3& point, const NodalValues& displacement,
                                  double pore_stress) const {
  return total_stress(shapes, point, displacement, pore_stress) + material_.biot * pore_stress * Tensor::identity();
}

}  // namespace talus
