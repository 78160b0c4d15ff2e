// State::recut: how a state passes to a cover that fractures have grown into. Elements only split, and cracks keep
// their sheets; so each new one has a parent, but for the cracks of new sheets.

#include "physics/skeleton.hpp"
#include "physics/state.hpp"
#include "space/fracture_locator.hpp"
#include "space/singular_tip.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;
constexpr Field fracture_pressure = Field::fracture_pressure;

class GroundHeirs {
 public:
  GroundHeirs(const Space& from, const Space& to) : from_(from), to_(to) {
    const std::vector<Element>& old = from.cover().elements;
    for (int element = 0; element < std::ssize(to.cover().elements); ++element) {
      const int cell = to.cover().elements[element].cell;
      const auto first = static_cast<int>(std::ranges::lower_bound(old, cell, {}, &Element::cell) - old.begin());
      const auto end = static_cast<int>(std::ranges::upper_bound(old, cell, {}, &Element::cell) - old.begin());
      parents_.push_back(end - first > 1 ? holder_of(element, first, end - first)
                                         : std::min(first, static_cast<int>(old.size()) - 1));
    }
  }

  /// Of a scalar field at the local linear nodes.
  NodalValues levels(const NodalValues& values) const {
    NodalValues carried = to_.zeros(pressure);
    for_each_node(pressure, [&](int old, int now) { carried[now] = values[old]; });
    return carried;
  }

  /// Of what the nodes hold: a patch that splits shares it out by volume. It keeps to the owned nodes if `values` do.
  NodalValues amounts(NodalValues values, bool has_ghosts) const {
    values.resize(from_.nodes(pressure).local());
    from_.nodes(pressure).halo().update(values);
    NodalValues carried = to_.zeros(pressure);
    for_each_node(pressure, [&](int old, int now) {
      const double whole = from_.nodal_volumes()[old];
      carried[now] = whole > 0 ? values[old] * (to_.nodal_volumes()[now] / whole) : 0;
    });
    if (!has_ghosts) carried.resize(to_.nodes(pressure).owned());
    return carried;
  }

  /// A tip that stays keeps its own unknowns. Where one has moved on, the nodes take up what its functions made there.
  NodalValues displacements(const NodalValues& values) const {
    const Numbering& nodes = to_.nodes(displacement);
    const int dimension = to_.dimension();
    NodalValues carried = to_.zeros(displacement);
    for (int node = 0; node < nodes.owned(); ++node) {
      const int element = nodes.element_at(node);
      const int parent = parents_[element];
      const auto slot = std::ranges::find(nodes.of(element), node) - nodes.of(element).begin();
      Vec3 moved;
      if (keeps_functions(element)) {
        std::copy_n(&values[static_cast<std::size_t>(from_.nodes(displacement).of(parent)[slot]) * dimension],
                    dimension, &moved[0]);
      } else if (!nodes.is_extra(node)) {
        const Skeleton skeleton(from_, parent);
        moved = skeleton.displacement(skeleton.shapes_at(nodes.point_of(node)), values);
      }
      std::copy_n(&moved[0], dimension, &carried[static_cast<std::size_t>(node) * dimension]);
    }
    nodes.halo().update(carried, dimension);
    return carried;
  }

  /// With `width` values for each element.
  std::vector<double> by_element(const std::vector<double>& values, std::size_t width) const {
    std::vector<double> carried;
    for (const int parent : parents_) std::copy_n(&values[parent * width], width, std::back_inserter(carried));
    return carried;
  }

  /// Stress is linear in an element, so that its parts have it without loss.
  void carry_points(const State& old, std::vector<StressPoint>& points) const {
    const int count = to_.dimension() + 1;
    for (int element = 0; element < to_.cover().owned_elements; ++element) {
      const int parent = parents_[element];
      const auto kept = old.points_of(parent, to_.dimension());
      const auto own = std::span(points).subspan(static_cast<std::size_t>(element) * count, count);
      if (!is_inelastic(to_, element)) continue;
      const StressPoints before(from_, parent);
      const StressPoints after(to_, element);
      for (int index = 0; index < count; ++index) {
        StressPoint sum;
        for (int i = 0; i < count; ++i) {
          const double share = before.share(i, after.rule()[index].point);
          sum.stress += share * kept[i].stress;
          sum.relaxation += share * kept[i].relaxation;
          sum.plastic += share * kept[i].plastic;
          sum.plastic_strain += share * kept[i].plastic_strain;
          sum.approach += share * kept[i].approach;
        }
        sum.plastic_strain = std::max(sum.plastic_strain, 0.0);
        own[index] = after.rule()[index].point == before.rule()[index].point ? kept[index] : sum;
      }
    }
    to_.cover().element_halo.update(points, count);
  }

 private:
  int holder_of(int element, int first, int count) const {
    const Vec3 inside = mean_point(std::ranges::max(to_.cover().pieces_of(element), {}, &Simplex::volume).corners());
    std::pair nearest(HUGE_VAL, first);
    for (int old = first; old < first + count; ++old) {
      for (const Simplex& piece : from_.cover().pieces_of(old))
        nearest = std::min(nearest, std::pair(piece.distance(inside), old));
    }
    return nearest.second;
  }

  bool keeps_functions(int element) const {
    const SingularTip* old = from_.singular_patches().of(parents_[element]).tip;
    const SingularTip* now = to_.singular_patches().of(element).tip;
    return old == nullptr ? now == nullptr : now != nullptr && now->tip->point() == old->tip->point();
  }

  template <class Take>
  void for_each_node(Field field, const Take& take) const {
    for (int element = 0; element < std::ssize(parents_); ++element) {
      for (int corner = 0; corner <= to_.dimension(); ++corner)
        take(from_.nodes(field).of(parents_[element])[corner], to_.nodes(field).of(element)[corner]);
    }
  }

  const Space& from_;
  const Space& to_;
  std::vector<int> parents_;
};

/// The part of a sheet that a contact point stands for, by the distance along it.
struct Stretch {
  double from;
  double to;
  int crack;
  std::size_t point;

  double overlap(const Stretch& other) const { return std::min(to, other.to) - std::max(from, other.from); }
};

/// The weights of a Gauss rule, laid end to end, each enclose their point.
std::vector<Stretch> stretches_of(const Space& space, int crack) {
  const Crack& face = space.cover().cracks[crack];
  const Facet& sheet = space.model().sheets[face.sheet].facet;
  const auto distance = [&](const Vec3& point) {
    return dot(space.position(point) - sheet[0], sheet[1] - sheet[0]) / norm(sheet[1] - sheet[0]);
  };
  std::vector<Stretch> stretches;
  std::size_t point = space.fractures().first_point(crack);
  for (const auto& [place, weight] : space.fractures().contact_rule(crack))
    stretches.push_back({distance(place), weight / space.ring_at(place), crack, point++});
  std::ranges::sort(stretches, {}, &Stretch::from);
  double reached = std::min(distance(face.facet[0]), distance(face.facet[1]));
  for (Stretch& stretch : stretches) {
    stretch.from = reached;
    reached = stretch.to += reached;
  }
  return stretches;
}

class CrackHeirs {
 public:
  CrackHeirs(const Space& from, const Space& to) : from_(from), to_(to) {
    for (int crack = 0; crack < std::ssize(from.cover().cracks); ++crack)
      std::ranges::copy(stretches_of(from, crack), std::back_inserter(old_[place_of(from, crack)]));
  }

  /// Each point takes the mean of what lay on its stretch, so the volume between the walls stays.
  void carry_joints(const std::vector<JointPoint>& old, std::vector<JointPoint>& joints) const {
    for_each_stretch([&](const Stretch& now, const std::vector<Stretch>& earlier) {
      const Vec3& normal = to_.cover().cracks[now.crack].normal;
      JointPoint mean = old[greatest_overlap(now, earlier).point];
      mean.jump = mean.traction = mean.slip = {};
      mean.dilation = mean.parting = mean.mismatch = 0;
      double covered = 0;
      for (const Stretch& stretch : earlier) covered += share_of(stretch, now);
      for (const Stretch& stretch : earlier) {
        const double share = covered > 0 ? share_of(stretch, now) / covered : 0;
        const double turned = std::copysign(share, dot(normal, from_.cover().cracks[stretch.crack].normal));
        const JointPoint& point = old[stretch.point];
        mean.jump += turned * point.jump;
        mean.traction += turned * point.traction;
        mean.slip += turned * point.slip;
        mean.dilation += share * point.dilation;
        mean.parting += share * point.parting;
        mean.mismatch += share * point.mismatch;
      }
      joints[now.point] = mean;
    });
  }

  /// A new sheet starts with no room for water, so that the step which opens it has to fill its aperture too.
  void close_new_sheets(std::vector<JointPoint>& joints) const {
    const Case& model = to_.model();
    for (int crack = 0; crack < std::ssize(to_.cover().cracks); ++crack) {
      const Crack& face = to_.cover().cracks[crack];
      if (face.sheet < std::ssize(from_.model().sheets)) continue;
      const double room = model.part_of(face.sheet).aperture * model.joint_of(face.sheet).porosity;
      for (JointPoint& point :
           std::span(joints).subspan(to_.fractures().first_point(crack), to_.fractures().contact_rule(crack).size()))
        point.jump = -room * face.normal;
    }
  }

  /// New sheets start with the value at the tip that they grew from. Collective.
  void carry_levels(const NodalValues& old, NodalValues& values) const {
    const std::vector<double> at_roots = read_roots(old);
    const auto first_new = std::ssize(from_.model().sheets);
    for (int crack = 0; crack < std::ssize(to_.cover().cracks); ++crack) {
      const int sheet = to_.cover().cracks[crack].sheet;
      if (sheet < first_new) continue;
      for (const int node : to_.fractures().nodes().of(crack)) values[node] = at_roots[sheet - first_new];
    }
    for_each_node([&](int before, int now) { values[now] = old[before]; });
    to_.fractures().nodes().halo().update(values);
  }

  /// As GroundHeirs::amounts, by area. The nodes of new sheets keep what they have in `values`. Collective.
  void carry_amounts(NodalValues old, NodalValues& values) const {
    old.resize(from_.fractures().nodes().local());
    from_.fractures().nodes().halo().update(old);
    for_each_node([&](int before, int now) {
      if (now < std::ssize(values))
        values[now] = old[before] * (to_.fractures().nodal_areas()[now] / from_.fractures().nodal_areas()[before]);
    });
  }

 private:
  static std::pair<int, int> place_of(const Space& space, int crack) {
    const Crack& face = space.cover().cracks[crack];
    return {face.sheet, space.cover().elements[face.elements[0]].cell};
  }

  static const Stretch& greatest_overlap(const Stretch& now, const std::vector<Stretch>& earlier) {
    return *std::ranges::max_element(earlier, {}, [&now](const Stretch& stretch) { return stretch.overlap(now); });
  }

  /// None for a neighbour that only rounding lets in.
  static double share_of(const Stretch& stretch, const Stretch& now) {
    return stretch.overlap(now) > 1e-9 * (now.to - now.from) ? stretch.overlap(now) : 0;
  }

  template <class Take>
  void for_each_stretch(const Take& take) const {
    for (int crack = 0; crack < std::ssize(to_.cover().cracks); ++crack) {
      const auto earlier = old_.find(place_of(to_, crack));
      if (earlier == old_.end() || earlier->second.empty()) continue;
      for (const Stretch& now : stretches_of(to_, crack)) take(now, earlier->second);
    }
  }

  template <class Take>
  void for_each_node(const Take& take) const {
    for_each_stretch([&](const Stretch& now, const std::vector<Stretch>& earlier) {
      const auto before = from_.fractures().nodes().of(greatest_overlap(now, earlier).crack);
      for (std::size_t corner = 0; corner < before.size(); ++corner)
        take(before[corner], to_.fractures().nodes().of(now.crack)[corner]);
    });
  }

  std::vector<double> read_roots(const NodalValues& values) const {
    const Case& model = to_.model();
    std::vector<double> found;
    for (int sheet = static_cast<int>(from_.model().sheets.size()); sheet < std::ssize(model.sheets); ++sheet) {
      const Vec3& root = model.sheets[sheet].facet[1 - model.sheets[sheet].grown_corner];
      const FracturePlace place = locate_on_fracture(from_, model.part_of(sheet).fracture, {root})[0];
      double& value = found.emplace_back();
      for (int corner = 0; place.crack >= 0 && corner <= from_.dimension(); ++corner)
        value += from_.fractures().frame_of(place.crack).coordinates(place.point)[corner] *
                 values[from_.fractures().nodes().of(place.crack)[corner]];
    }
    from_.ranks().sum(found);
    return found;
  }

  const Space& from_;
  const Space& to_;
  /// By sheet and cell.
  std::map<std::pair<int, int>, std::vector<Stretch>> old_;
};

}  // namespace

/// Tips advance only in ground at rest, so there is no motion to carry; and envelopes are of the motion before.
State State::recut(const Space& from, const Space& to) const {
  const GroundHeirs ground(from, to);
  const CrackHeirs cracks(from, to);
  const Case& model = to.model();
  State state = initial(to);
  state.unknowns[displacement] = ground.displacements(unknowns[displacement]);
  for (const Field field : scalar_fields) {
    if (is_on_fractures(field)) {
      cracks.carry_levels(unknowns[field], state.unknowns[field]);
      if (model.solves(substance_of(field))) cracks.carry_amounts(gained[field], state.gained[field]);
    } else {
      state.unknowns[field] = ground.levels(unknowns[field]);
      if (model.solves(substance_of(field))) state.gained[field] = ground.amounts(gained[field], false);
    }
  }
  cracks.carry_joints(joints, state.joints);
  if (model.flow) cracks.close_new_sheets(state.joints);
  if (model.has_inelastic_ground()) ground.carry_points(*this, state.points);
  state.skeleton_volume = ground.amounts(skeleton_volume, false);
  state.unexpanded = ground.levels(unexpanded);
  if (model.heat || model.solute) {
    state.water[pressure] = ground.amounts(water[pressure], true);
    state.measure_water(to, fracture_pressure);
    cracks.carry_amounts(water[fracture_pressure], state.water[fracture_pressure]);
  }
  for (const auto& [name, values] : fabric) state.fabric[name] = ground.by_element(values, 1);
  for (const auto member : {&State::datums, &State::placings}) {
    for (const auto& [stage, values] : this->*member) (state.*member)[stage] = ground.displacements(values);
  }
  state.time = time;
  state.highest_level = highest_level;
  state.bars = bars;
  state.bar_forces = bar_forces;
  return state;
}

}  // namespace talus
