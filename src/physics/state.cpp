#include "physics/state.hpp"

#include "physics/contacts.hpp"
#include "space/stress_points.hpp"

namespace talus {
namespace {

/// A node may lie outside the model, where a formula has no value; a point of its element then stands in.
double initial_in_ground(const Space& space, Substance substance, int node) {
  const Case& model = space.model();
  const Numbering& nodes = space.nodes(Field::pressure);
  if (substance != Substance::heat && !material_at(space, node).has_pore_water) return 0;
  const auto value_at = [&](const Vec3& point) {
    return model.initial.value_at(substance, space.position(point),
                                  space.cover().elements[nodes.element_at(node)].region, model.surroundings);
  };
  try {
    return value_at(nodes.point_of(node));
  } catch (const InputError&) {
    if (space.painting().is_ground(space.painting().label_at(nodes.point_of(node)))) throw;
    const Vec3 within = mean_point(space.cover().pieces_of(nodes.element_at(node))[0].corners());
    return value_at(within);
  }
}

/// The node may lie beyond the fracture's end, where a formula need have no value.
double value_on_fracture(const Space& space, int node, const std::function<double(const Vec3&)>& given) {
  const FractureSpace& fractures = space.fractures();
  try {
    return given(space.position(fractures.point_of(node)));
  } catch (const InputError&) {
    return given(space.position(mean_point(space.cover().cracks[fractures.nodes().element_at(node)].facet)));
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
      for (const WeightedPoint& at : space.fractures().contact_rule(crack)) {
        points.emplace_back().traction = tie.initial_tractions(at.point)[0];
        points.back().is_broken = space.model().sheets[space.cover().cracks[crack].sheet].is_grown();
      }
    }
  });
  return points;
}

/// For the cracks whose two elements both stay.
void carry_cracks(const Space& from, const State& state, const Space& to, State& target) {
  constexpr std::array fields{Field::fracture_pressure, Field::fracture_temperature, Field::fracture_concentration};
  const Cover& cover = from.cover();
  const auto count = cover.from_whole.empty() ? std::ssize(cover.cracks) : std::ssize(cover.cracks_from_whole);
  for (int crack = 0; crack < count; ++crack) {
    const int old = cover.crack_for(crack);
    const int now = to.cover().crack_for(crack);
    const auto stays = [&](int side) {
      return from.placed_in(cover.cracks[old].elements[side]) == to.placed_in(to.cover().cracks[now].elements[side]);
    };
    if (old < 0 || now < 0 || !stays(0) || !stays(1)) continue;
    for (const Field field : fields) {
      for (int corner = 0; corner <= to.dimension(); ++corner)
        target.unknowns[field][to.nodes(field).of(now)[corner]] =
            state.unknowns[field][from.nodes(field).of(old)[corner]];
    }
    // A tip that gains or loses its singular patches changes the rule.
    const std::size_t before = from.fractures().contact_rule(old).size();
    for (std::size_t i = 0, after = to.fractures().contact_rule(now).size(); i < after; ++i)
      target.joints[to.fractures().first_point(now) + i] =
          state.joints[from.fractures().first_point(old) + i * before / after];
  }
  for (const Field field : fields) to.nodes(field).halo().update(target.unknowns[field]);
  target.measure_water(to, Field::fracture_pressure);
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
  state.unknowns[Field::displacement] = space.zeros(Field::displacement);
  for (const Field field : scalar_fields) {
    state.unknowns[field] = initial_values(space, field);
    state.gained[field].resize(space.nodes(field).owned());
  }
  state.unexpanded = space.zeros(Field::pressure);
  const Pores pores = state.pores(space);
  for (int node = 0; node < std::ssize(state.unexpanded); ++node) state.unexpanded[node] = pores[node].expansion.value;
  state.skeleton_volume.assign(space.nodes(Field::pressure).owned(), std::numeric_limits<double>::quiet_NaN());
  if (space.model().has_inelastic_ground()) state.points = initial_points(space);
  if (space.model().has_contact()) state.joints = initial_joints(space);
  for (const Field field : water_fields) state.measure_water(space, field);
  return state;
}

State State::moved(const Space& from, const Space& to) const {
  State state = initial(to);
  const auto staying = staying_elements(from, to);
  // Some values are kept for owned nodes only, which come first.
  const auto carry = [&](Field field, const NodalValues& values, NodalValues& target) {
    const std::ptrdiff_t width = to.width(field);
    for (const auto& [old, now] : staying) {
      const std::size_t count = std::min(from.nodes(field).of(old).size(), to.nodes(field).of(now).size());
      for (std::size_t node = 0; node < count; ++node) {
        const std::ptrdiff_t first = from.nodes(field).of(old)[node] * width;
        if (first < std::ssize(values))
          std::copy_n(&values[first], width, &target[to.nodes(field).of(now)[node] * width]);
      }
    }
  };
  for (const Field field : all_fields) {
    if (!is_on_fractures(field)) carry(field, unknowns[field], state.unknowns[field]);
  }
  carry(Field::pressure, water[Field::pressure], state.water[Field::pressure]);
  carry_cracks(from, *this, to, state);

  carry(Field::pressure, skeleton_volume, state.skeleton_volume);
  for (const auto& [name, values] : fabric) {
    std::vector<double>& kept = state.fabric[name] = std::vector<double>(to.cover().elements.size());
    for (const auto& [old, now] : staying) kept[now] = values[old];
  }
  for (const auto member : {&State::datums, &State::placings}) {
    for (const auto& [stage, values] : this->*member)
      carry(Field::displacement, values, (state.*member)[stage] = to.zeros(Field::displacement));
  }
  const std::ptrdiff_t count = to.dimension() + 1;
  for (const auto& [old, now] : staying) {
    if (!points.empty()) std::ranges::copy(points_of(old, to.dimension()), state.points.begin() + now * count);
  }
  if (!motion.velocity.empty())
    carry(Field::displacement, motion.velocity, state.motion.velocity = to.zeros(Field::displacement));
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

void State::measure_water(const Space& space, Field field) {
  const Case& model = space.model();
  if (!model.heat && !model.solute) return;
  const Pores now = pores(space);
  NodalValues& held = water[field] = space.zeros(field);
  for (int node = 0; field == Field::pressure && node < std::ssize(held); ++node) {
    const Material& material = material_at(space, node);
    const double saturation = now[node].saturation.value;
    if (material.has_pore_water)
      held[node] =
          space.nodal_volumes()[node] * material.porosity * (saturation + (1 - saturation) * now[node].vapour.value);
  }
  if (field == Field::pressure) return;
  for (int crack = 0; crack < space.cover().owned_cracks; ++crack) {
    const double width =
        mean_aperture(space, *this, crack) * model.joint_of(space.cover().cracks[crack].sheet).porosity;
    for (int corner = 0; corner <= space.dimension(); ++corner) {
      const int node = space.nodes(field).of(crack)[corner];
      held[node] +=
          space.fractures().shares_of(crack)[corner] * width * now[site_of(space, field, node)].saturation.value;
    }
  }
  space.nodes(field).halo().accumulate(held);
  space.nodes(field).halo().update(held);
}

NodalValues initial_values(const Space& space, Field field) {
  const Case& model = space.model();
  const Numbering& nodes = space.nodes(field);
  NodalValues values(nodes.local());
  const auto initial = [&](const Vec3& position) {
    return model.initial.value_at(substance_of(field), position, -1, model.surroundings);
  };
  space.ranks().together([&] {
    for (int node = 0; node < nodes.owned(); ++node) {
      values[node] = !is_on_fractures(field) ? initial_in_ground(space, substance_of(field), node)
                     : is_water(field)       ? fracture_pressure_at(space, node, initial)
                                             : value_on_fracture(space, node, initial);
    }
  });
  nodes.halo().update(values);
  return values;
}

double fracture_pressure_at(const Space& space, int node, const std::function<double(const Vec3&)>& given) {
  return space.fractures().retention_at(node).possible(value_on_fracture(space, node, given));
}

}  // namespace talus
