#include "physics/state.hpp"

namespace talus {
namespace {

/// A node may lie outside the model, where a formula has no value; a point of its element then stands in.
double initial_pressure(const Space& space, int node) {
  const Case& model = space.model();
  const Numbering& nodes = space.nodes(Field::pressure);
  try {
    return model.initial.pressure_at(space.position(nodes.point_of(node)), model.surroundings);
  } catch (const InputError&) {
    if (space.painting().is_ground(space.painting().label_at(nodes.point_of(node)))) throw;
    const Vec3 within = mean_point(space.cover().pieces_of(nodes.element_at(node))[0].corners());
    return model.initial.pressure_at(space.position(within), model.surroundings);
  }
}

}  // namespace

State State::initial(const Space& space) {
  State state;
  for (const Field field : all_fields) state.unknowns[field] = space.zeros(field);
  const Numbering& nodes = space.nodes(Field::pressure);
  NodalValues& pressure = state.unknowns[Field::pressure];
  space.ranks().together([&] {
    for (int node = 0; node < nodes.owned(); ++node) {
      if (material_at(space, node).has_pore_water) pressure[node] = initial_pressure(space, node);
    }
  });
  nodes.halo().update(pressure);
  state.skeleton_volume.resize(nodes.owned());
  state.water_gained.resize(nodes.owned());
  return state;
}

const NodalValues* State::datum_in(int stage) const {
  const auto later = datums.lower_bound(stage);
  return later == datums.begin() ? nullptr : &std::prev(later)->second;
}

const Material& material_at(const Space& space, int pressure_node) {
  return space.material_of(space.nodes(Field::pressure).element_at(pressure_node));
}

std::vector<Wetness> nodal_wetness(const Space& space, const NodalValues& pressure) {
  std::vector<Wetness> wetness(pressure.size());
  for (int node = 0; node < std::ssize(pressure); ++node)
    wetness[node] = material_at(space, node).retention.at(pressure[node]);
  return wetness;
}

}  // namespace talus
