#include "output/fracture_figures.hpp"

namespace talus {

std::vector<double> fracture_part_areas(const Space& space) {
  std::vector<double> areas(space.model().fracture_parts.size());
  for (int crack = 0; crack < space.cover().owned_cracks; ++crack)
    areas[space.model().sheets[space.cover().cracks[crack].sheet].part] += space.fractures().area_of(crack);
  space.ranks().sum(areas);
  return areas;
}

std::vector<double> fracture_areas(const Space& space) {
  const std::vector<double> of_parts = fracture_part_areas(space);
  std::vector<double> areas(space.model().fractures.size());
  for (std::size_t part = 0; part < of_parts.size(); ++part)
    areas[space.model().fracture_parts[part].fracture] += of_parts[part];
  return areas;
}

std::vector<double> fracture_safety(const Space& space, const State& state) {
  const Case& model = space.model();
  if (!model.has_contact()) return {};
  // The shear force's components, and the strength.
  std::vector<double> sums(4 * model.fractures.size());
  for (int index = 0; index < space.cover().owned_cracks; ++index) {
    const Crack& crack = space.cover().cracks[index];
    const double side = std::copysign(1.0, dot(crack.normal, area_vector(model.sheets[crack.sheet].facet)));
    double* sum = &sums[4UL * model.part_of(crack.sheet).fracture];
    const auto rule = space.fractures().contact_rule(index);
    for (std::size_t i = 0; i < rule.size(); ++i) {
      const JointPoint& point = state.joints[space.fractures().first_point(index) + i];
      const Vec3 shear = point.traction - dot(point.traction, crack.normal) * crack.normal;
      for (int axis = 0; axis < 3; ++axis) sum[axis] += rule[i].weight * side * shear[axis];
      sum[3] += rule[i].weight * shear_strength(model.joint_of(crack.sheet), point, crack.normal);
    }
  }
  space.ranks().sum(sums);
  std::vector<double> factors;
  for (std::size_t i = 0; i < sums.size(); i += 4) {
    const double force = norm(Vec3{sums[i], sums[i + 1], sums[i + 2]});
    factors.push_back(force > 1e-6 * sums[i + 3] ? sums[i + 3] / force : std::nan(""));
  }
  return factors;
}

}  // namespace talus
