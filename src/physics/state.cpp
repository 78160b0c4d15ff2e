#include "physics/state.hpp"

#include "physics/crack_tie.hpp"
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

std::vector<JointPoint> initial_joints(const Space& space) {
  std::vector<JointPoint> points;
  space.ranks().together([&] {
    for (int crack = 0; crack < std::ssize(space.cover().cracks); ++crack) {
      const CrackTie tie(space, crack);
      for (const WeightedPoint& at : space.fractures().contact_rule(crack))
        points.emplace_back().traction = tie.initial_tractions(at.point)[0];
    }
  });
  return points;
}

/// For the cracks whose two elements both stay.
void carry_cracks(const Space& from, const State& state, const Space& to, State& target) {
  constexpr Field field = Field::fracture_pressure;
  const Cover& cover = from.cover();
  const auto count = cover.from_whole.empty() ? std::ssize(cover.cracks) : std::ssize(cover.cracks_from_whole);
  for (int crack = 0; crack < count; ++crack) {
    const int old = cover.crack_for(crack);
    const int now = to.cover().crack_for(crack);
    const auto stays = [&](int side) {
      return from.placed_in(cover.cracks[old].elements[side]) == to.placed_in(to.cover().cracks[now].elements[side]);
    };
    if (old < 0 || now < 0 || !stays(0) || !stays(1)) continue;
    for (int corner = 0; corner <= to.dimension(); ++corner)
      target.unknowns[field][to.nodes(field).of(now)[corner]] =
          state.unknowns[field][from.nodes(field).of(old)[corner]];
    for (std::size_t i = 0; i < to.fractures().contact_rule(now).size(); ++i)
      target.joints[to.fractures().first_point(now) + i] = state.joints[from.fractures().first_point(old) + i];
  }
  to.nodes(field).halo().update(target.unknowns[field]);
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
  state.unknowns[Field::fracture_pressure] = initial_fracture_pressure(space);
  for (const Field field : water_fields) state.water_gained[field].resize(space.nodes(field).owned());
  if (space.model().has_inelastic_ground()) state.points = initial_points(space);
  if (space.model().has_contact()) state.joints = initial_joints(space);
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
  for (const Field field : {Field::displacement, Field::pressure}) carry(field, unknowns[field], state.unknowns[field]);
  carry_cracks(from, *this, to, state);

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

NodalValues initial_fracture_pressure(const Space& space) {
  const Case& model = space.model();
  const Numbering& nodes = space.nodes(Field::fracture_pressure);
  NodalValues pressure(nodes.local());
  const auto initial = [&model](const Vec3& position) {
    return model.initial.pressure_at(position, model.surroundings);
  };
  space.ranks().together([&] {
    for (int node = 0; node < nodes.owned(); ++node) pressure[node] = fracture_pressure_at(space, node, initial);
  });
  nodes.halo().update(pressure);
  return pressure;
}

double fracture_pressure_at(const Space& space, int node, const std::function<double(const Vec3&)>& given) {
  const FractureSpace& fractures = space.fractures();
  try {
    return fractures.retention_at(node).possible(given(space.position(fractures.point_of(node))));
  } catch (const InputError&) {
    // The node may lie beyond the fracture's end, where a formula need have no value.
    const Vec3 within = mean_point(space.cover().cracks[fractures.nodes().element_at(node)].facet);
    return fractures.retention_at(node).possible(given(space.position(within)));
  }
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
