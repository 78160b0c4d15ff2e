#include <fmt/format.h>

#include "boundary/body_names.hpp"
#include "boundary/stage_conditions.hpp"
#include "boundary/well_posed.hpp"
#include "physics/source_points.hpp"

namespace talus {
namespace {

/// Sums over each body of pore water.
struct WaterBodies {
  Bodies bodies;
  std::vector<double> volume, head_times_volume, outlets, feeds;

  explicit WaterBodies(Bodies found)
      : bodies(std::move(found)), volume(bodies.count), head_times_volume(volume), outlets(volume), feeds(volume) {}
};

void count_outlets_and_feeds(const Space& space, int stage, WaterBodies& water) {
  const StageConditions conditions(space, stage);
  const TimeStep now = TimeStep::instant(space.model().stages[stage].start);
  for (const Source& source : space.model().sources) {
    if (!source.in_stage[stage] || !source.water) continue;
    const std::vector<SourcePoint> points = source_points(space, source);
    space.ranks().together([&] {
      for (const auto& [element, at] : points)
        water.feeds[water.bodies.body_of[element]] += std::abs(source.water->rate(space.position(at.point), now));
    });
  }
  space.ranks().together([&] {
    for (const SurfaceFace& face : space.cover().surface) {
      if (!conditions.affects(face, &BoundaryCondition::Effects::wets)) continue;
      for (const WeightedPoint& at : space.rule_of(face, 2)) {
        const WaterSupply supply = conditions.water(face, at.point, now);
        if (supply.pore_pressure || supply.seepage_pressure) water.outlets[water.bodies.body_of[face.element]] += 1;
        water.feeds[water.bodies.body_of[face.element]] += std::abs(supply.inflow);
      }
    }
  });
}

WaterBodies survey_water(const Space& space, int stage, const NodalValues& pressure) {
  const auto is_porous = [&space](int element) { return space.material_of(element).has_pore_water; };
  WaterBodies water(find_bodies(space.ranks(), space.cover(), [&](const Interface& interface) {
    return std::ranges::all_of(interface.elements, is_porous);
  }));
  const Numbering& nodes = space.nodes(Field::pressure);
  for (int node = 0; node < nodes.owned(); ++node) {
    if (!is_porous(nodes.element_at(node))) continue;
    const int body = water.bodies.body_of[nodes.element_at(node)];
    const double head =
        space.model().surroundings.head_from_pressure(pressure[node], space.position(nodes.point_of(node)));
    water.volume[body] += space.nodal_volumes()[node];
    water.head_times_volume[body] += head * space.nodal_volumes()[node];
  }
  count_outlets_and_feeds(space, stage, water);
  for (auto* sums : {&water.volume, &water.head_times_volume, &water.outlets, &water.feeds}) space.ranks().sum(*sums);
  return water;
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
                               describe_body(space, water.bodies, body)),
                   remedy));
  }
  if (has_water && !has_outlet)
    throw SharedError(InputError(place, "steady flow has no pressure prescribed anywhere", remedy));
}

}  // namespace

std::map<int, double> undetermined_pressures(const Space& space, int stage, const NodalValues& pressure) {
  const Numbering& nodes = space.nodes(Field::pressure);
  std::map<int, double> pressures;
  for (int node = 0; node < nodes.owned(); ++node) {
    if (!material_at(space, node).has_pore_water) pressures[node] = 0;
  }
  if (space.model().stages[stage].type->duration() > 0) return pressures;
  const WaterBodies water = survey_water(space, stage, pressure);
  refuse_if_unsteady(space, stage, water);
  for (int node = 0; node < nodes.owned(); ++node) {
    const int body = water.bodies.body_of[nodes.element_at(node)];
    if (water.outlets[body] > 0 || water.volume[body] == 0) continue;
    const double head = water.head_times_volume[body] / water.volume[body];
    pressures[node] = space.model().surroundings.pressure_from_head(head, space.position(nodes.point_of(node)));
  }
  return pressures;
}

}  // namespace talus
