#include "physics/state.hpp"

#include "physics/skeleton.hpp"
#include "space/stress_points.hpp"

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

std::vector<StressPoint> initial_points(const Space& space) {
  const int count = space.dimension() + 1;
  std::vector<StressPoint> points(space.cover().elements.size() * count);
  space.ranks().together([&] {
    for (int element = 0; element < space.cover().owned_elements; ++element) {
      if (!is_inelastic(space, element)) continue;
      const Skeleton skeleton(space, element);
      const StressPoints at(space, element);
      for (int index = 0; index < count; ++index) {
        StressPoint& point = points[element * count + index];
        point.stress = Mandel::of(skeleton.initial_stress(at.rule()[index].point));
        point.approach = space.material_of(element).strength.approach(point.stress, 0, {});
      }
    }
  });
  space.cover().element_halo.update(points, count);
  return points;
}

/// The indices in two spaces of the elements that stay from one to the other.
std::vector<std::array<int, 2>> staying_elements(const Space& from, const Space& to) {
  const Cover& cover = from.cover();
  const auto count = cover.from_whole.empty() ? std::ssize(cover.elements) : std::ssize(cover.from_whole);
  std::vector<std::array<int, 2>> pairs;
  for (int element = 0; element < count; ++element) {
    const int old = cover.element_for(element);
    const int now = to.cover().element_for(element);
    if (old >= 0 && now >= 0 && from.placed_in(old) == to.placed_in(now)) pairs.push_back({old, now});
  }
  return pairs;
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
  state.skeleton_volume.assign(nodes.owned(), std::numeric_limits<double>::quiet_NaN());
  state.water_gained.resize(nodes.owned());
  if (space.model().is_inelastic()) state.points = initial_points(space);
  return state;
}

State State::moved(const Space& from, const Space& to) const {
  State state = initial(to);
  const auto staying = staying_elements(from, to);
  // Some values are kept for owned nodes only, which come first.
  const auto carry = [&](Field field, const NodalValues& values, NodalValues& target) {
    const std::ptrdiff_t width = to.width(field);
    for (const auto& [old, now] : staying) {
      for (std::size_t node = 0; node < to.nodes(field).of(now).size(); ++node) {
        const std::ptrdiff_t first = from.nodes(field).of(old)[node] * width;
        if (first < std::ssize(values))
          std::copy_n(&values[first], width, &target[to.nodes(field).of(now)[node] * width]);
      }
    }
  };
  for (const Field field : all_fields) carry(field, unknowns[field], state.unknowns[field]);

  carry(Field::pressure, skeleton_volume, state.skeleton_volume);
  for (const auto member : {&State::datums, &State::placings}) {
    for (const auto& [stage, values] : this->*member)
      carry(Field::displacement, values, (state.*member)[stage] = to.zeros(Field::displacement));
  }
  const std::ptrdiff_t count = to.dimension() + 1;
  for (const auto& [old, now] : staying) {
    if (!points.empty()) std::ranges::copy(points_of(old, to.dimension()), state.points.begin() + now * count);
  }
  state.time = time;
  state.highest_level = highest_level;
  state.bars = bars;
  state.bar_forces = bar_forces;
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
