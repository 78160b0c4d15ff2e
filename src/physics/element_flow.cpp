#include "physics/element_flow.hpp"
#include <cstdlib>

namespace talus {
static const double theta = getenv("THETA") ? atof(getenv("THETA")) : 0;

ElementFlow::ElementFlow(const Space& space, int element, const NodalValues& pressure,
                         const std::vector<Wetness>& wetness)
    : frame_(space.cover().simplex_of(element)) {
  const Simplex cell = space.cover().simplex_of(element);
  const Surroundings& surroundings = space.model().surroundings;
  const double unit_weight = surroundings.fluid.density * surroundings.gravity;
  const Material& material = space.material_of(element);
  const auto nodes = space.nodes(Field::pressure).of(element);
  const auto conductivity = [&](int corner) {
    const Dual<1>& relative = wetness[nodes[corner]].conductivity;
    return ByCorner::of(corner, relative.value, relative.slope[0]);
  };
  for (int a = 0; a <= cell.dimension; ++a) {
    pressures_[a] = pressure[nodes[a]];
    wettest_ = max(wettest_, conductivity(a));
    const Vec3 driven = material.mobility * frame_.gradients()[a];
    for (int b = 0; b < a; ++b) {
      const double conductance = -dot(driven, frame_.gradients()[b]);
      if (conductance == 0) continue;
      const Vec3 edge = cell.points[b] - cell.points[a];
      ByCorner saturated = conductance * (pressures_[a] - pressures_[b] - unit_weight * edge[surroundings.up()]);
      saturated.slope[a] = conductance;
      saturated.slope[b] = -conductance;
      const ByCorner flow = ((1 - theta) * conductivity(saturated.value > 0 ? a : b) +
                             theta * conductivity(saturated.value > 0 ? b : a)) *
                            saturated;
      for (int axis = 0; axis < cell.dimension; ++axis) flux_[axis] += edge[axis] * flow;
    }
  }
}

ByCorner ElementFlow::pressure_at(const Barycentric& shapes) const {
  ByCorner pressure;
  pressure.slope = shapes;
  for (int corner = 0; corner < 4; ++corner) pressure.value += shapes[corner] * pressures_[corner];
  return pressure;
}

}  // namespace talus
