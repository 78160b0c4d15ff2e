#include <fmt/format.h>

#include "boundary/body_names.hpp"
#include "boundary/junctions.hpp"
#include "boundary/operators.hpp"
#include "boundary/porous_ground.hpp"
#include "boundary/well_posed.hpp"
#include "physics/source_points.hpp"

namespace talus {
namespace {

constexpr Field fracture_pressure = Field::fracture_pressure;

/// This rank's openings of each well.
using Wells = std::vector<std::vector<SourcePoint>>;

/// Collective.
Wells wells_in(const Space& space, int stage, std::span<const Source> sources) {
  Wells wells;
  for (const Source& source : sources) {
    if (source.in_stage[stage] && !source.well.empty()) wells.push_back(source_points(space, source));
  }
  return wells;
}

/// Sums over each body of water. Its items are the elements, then the nodes of the fractures, and then the wells.
class WaterBodies {
 public:
  WaterBodies(const Space& space, const Unknowns& unknowns, const Wells& wells)
      : bodies(connect(space, wells)),
        volume(bodies.count),
        head_times_volume(volume),
        outlets(volume),
        feeds(volume),
        space_(space) {
    for (const Field field : water_fields) {
      for (int node = 0; node < space.nodes(field).owned(); ++node) {
        const double water = volume_at(field, node, unknowns[field][node]);
        volume[at_node(field, node)] += water;
        head_times_volume[at_node(field, node)] +=
            water * space.model().surroundings.head_from_pressure(unknowns[field][node], position_of(field, node));
      }
    }
  }

  int at_node(Field field, int node) const {
    return bodies.body_of[field == Field::pressure ? space_.nodes(field).element_at(node)
                                                   : std::ssize(space_.cover().elements) + node];
  }
  int at_crack(int crack) const { return at_node(fracture_pressure, space_.nodes(fracture_pressure).of(crack)[0]); }

  Vec3 position_of(Field field, int node) const { return space_.position(space_.point_of(field, node)); }

  /// Collective.
  std::string describe(int body) const {
    std::string words;
    for (int crack = 0; crack < space_.cover().owned_cracks && words.empty(); ++crack) {
      if (at_crack(crack) != body) continue;
      const Case& model = space_.model();
      const Crack& face = space_.cover().cracks[crack];
      words = fmt::format("fracture \"{}\" at {}", model.fractures[model.part_of(face.sheet).fracture].name,
                          model.format_point(space_.position(mean_point(face.facet))));
    }
    const Ranks& ranks = space_.ranks();
    const std::string of_ground = describe_body(space_, bodies, body);
    return of_ground.empty() ? ranks.broadcast_text(words, ranks.rank_of_max(words.empty() ? 0 : 1)) : of_ground;
  }

  Bodies bodies;
  std::vector<double> volume, head_times_volume, outlets, feeds;

 private:
  double volume_at(Field field, int node, double pressure) const {
    if (field == Field::pressure) return material_at(space_, node).has_pore_water ? space_.nodal_volumes()[node] : 0;
    const FractureSpace& fractures = space_.fractures();
    const int sheet = space_.cover().cracks[fractures.nodes().element_at(node)].sheet;
    // The head of an empty joint is only its elevation, and does not count.
    return fractures.nodal_areas()[node] * space_.model().part_of(sheet).aperture *
           std::max(fractures.retention_at(node).at(pressure).saturation.value, 0.0);
  }

  static Bodies connect(const Space& space, const Wells& wells);

  const Space& space_;
};

/// Those that no seal cuts off.
std::vector<int> open_branches(const Space& space, const Junction& junction) {
  std::vector<int> open;
  for (const Junction::Branch& branch : junction.branches) {
    if (!is_sealed_off(space, junction, branch.crack)) open.push_back(branch.crack);
  }
  return open;
}

Bodies WaterBodies::connect(const Space& space, const Wells& wells) {
  const Cover& cover = space.cover();
  const Numbering& nodes = space.nodes(fracture_pressure);
  const auto elements = static_cast<int>(cover.elements.size());
  const int first_well = elements + nodes.local();
  const std::size_t items = first_well + wells.size();
  DisjointSets local(items);
  join_porous_ground(space, local);
  for (int crack = 0; crack < cover.owned_cracks; ++crack) {
    const int first = elements + nodes.of(crack)[0];
    for (const int node : nodes.of(crack)) local.join(first, elements + node);
    for (int side = 0; side < 2; ++side) {
      if (passes_water(space, cover.cracks[crack], side)) local.join(first, cover.cracks[crack].elements[side]);
    }
  }
  for (const Junction& junction : space.fractures().junctions()) {
    const std::vector<int> open = open_branches(space, junction);
    for (const int crack : open) local.join(elements + nodes.of(open[0])[0], elements + nodes.of(crack)[0]);
  }
  for (int well = 0; well < std::ssize(wells); ++well) {
    for (const SourcePoint& opening : wells[well])
      local.join(first_well + well, elements + nodes.of(opening.element)[0]);
  }
  return join_bodies(space.ranks(), local, items, [&](std::vector<int>& numbers) {
    std::vector<int> of_nodes(numbers.begin() + elements, numbers.begin() + first_well);
    std::vector<int> of_wells(numbers.begin() + first_well, numbers.end());
    cover.element_halo.update(numbers);
    nodes.halo().update(of_nodes);
    space.ranks().broadcast(of_wells);
    std::ranges::copy(of_wells, std::ranges::copy(of_nodes, numbers.begin() + elements).out);
  });
}

void count_sources(const Space& space, int stage, std::span<const Source> sources, WaterBodies& water) {
  const TimeStep now = TimeStep::instant(space.model().stages[stage].start);
  for (const Source& source : sources) {
    if (!source.in_stage[stage]) continue;
    for (int crack = 0; source.pore_pressure && crack < space.cover().owned_cracks; ++crack) {
      if (space.model().part_of(space.cover().cracks[crack].sheet).fracture == source.fracture)
        water.outlets[water.at_crack(crack)] += 1;
    }
    if (!source.water) continue;
    const std::vector<SourcePoint> points = source_points(space, source);
    space.ranks().together([&] {
      for (const auto& [item, at] : points)
        water.feeds[acts_in_fractures(source) ? water.at_crack(item) : water.bodies.body_of[item]] +=
            std::abs(source.water->rate(space.position(at.point), now));
    });
  }
}

void count_conditions(const Space& space, int stage, const StageConditions& conditions, WaterBodies& water) {
  const TimeStep now = TimeStep::instant(space.model().stages[stage].start);
  const auto count = [&](const SurfaceFace& face, const std::vector<WeightedPoint>& rule, int body) {
    for (const WeightedPoint& at : rule) {
      const WaterSupply supply = conditions.water(face, at.point, now);
      if (supply.pore_pressure || supply.seepage_pressure) water.outlets[body] += 1;
      water.feeds[body] += std::abs(supply.inflow);
    }
  };
  for (const SurfaceFace& face : space.cover().surface) {
    if (conditions.affects(face, &BoundaryCondition::Effects::wets))
      count(face, space.rule_of(face, 2), water.bodies.body_of[face.element]);
  }
  for (const Junction& junction : space.fractures().junctions()) {
    if (!junction.mouth) continue;
    for (const int crack : open_branches(space, junction))
      count(*junction.mouth, rule_of(space, junction), water.at_crack(crack));
  }
}

void refuse_if_unsteady(const Space& space, int stage, const WaterBodies& water) {
  const Place& place = space.model().stages[stage].place;
  const char* remedy =
      "Add a [[condition]] with head, pore_pressure, reservoir or seepage_face, or use a transient stage";
  bool has_water = false;
  bool has_outlet = false;
  for (int body = 0; body < water.bodies.count; ++body) {
    if (water.volume[body] == 0) continue;
    has_water = true;
    has_outlet = has_outlet || water.outlets[body] > 0;
    if (water.outlets[body] > 0 || water.feeds[body] == 0) continue;
    throw SharedError(
        InputError(place,
                   fmt::format("water enters or leaves {}, which has no prescribed pressure and so no steady state",
                               water.describe(body)),
                   remedy));
  }
  if (has_water && !has_outlet)
    throw SharedError(InputError(place, "steady flow has no pressure prescribed anywhere", remedy));
}

}  // namespace

NodeValues undetermined_pressures(const Space& space, int stage, const Unknowns& unknowns,
                                  const StageConditions& conditions, std::span<const Source> sources) {
  NodeValues pressures;
  for (int node = 0; node < space.nodes(Field::pressure).owned(); ++node) {
    if (!material_at(space, node).has_pore_water) pressures[Field::pressure][node] = 0;
  }
  if (space.model().stages[stage].type->duration() > 0) return pressures;

  WaterBodies water(space, unknowns, wells_in(space, stage, sources));
  count_sources(space, stage, sources, water);
  space.ranks().together([&] { count_conditions(space, stage, conditions, water); });
  for (auto* sums : {&water.volume, &water.head_times_volume, &water.outlets, &water.feeds}) space.ranks().sum(*sums);
  refuse_if_unsteady(space, stage, water);
  for (const Field field : water_fields) {
    for (int node = 0; node < space.nodes(field).owned(); ++node) {
      const int body = water.at_node(field, node);
      if (water.outlets[body] > 0 || (field == Field::pressure && water.volume[body] == 0)) continue;
      const double head = water.volume[body] > 0 ? water.head_times_volume[body] / water.volume[body] : -HUGE_VAL;
      const double pressure = space.model().surroundings.pressure_from_head(head, water.position_of(field, node));
      pressures[field][node] =
          field == Field::pressure ? pressure : space.fractures().retention_at(node).possible(pressure);
    }
  }
  return pressures;
}

NodeValues undetermined_pressures(const Space& space, int stage, const Unknowns& unknowns) {
  return undetermined_pressures(space, stage, unknowns, StageConditions(space, stage), space.model().sources);
}

}  // namespace talus
