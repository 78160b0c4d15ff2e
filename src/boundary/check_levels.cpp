#include <fmt/format.h>

#include "boundary/body_names.hpp"
#include "boundary/porous_ground.hpp"
#include "boundary/well_posed.hpp"
#include "physics/source_points.hpp"

namespace talus {
namespace {

Bodies porous_bodies(const Space& space) {
  const Cover& cover = space.cover();
  DisjointSets local(static_cast<int>(cover.elements.size()));
  join_porous_ground(space, local);
  return join_bodies(space.ranks(), local, cover.elements.size(),
                     [&cover](std::vector<int>& numbers) { cover.element_halo.update(numbers); });
}

/// Sums over each body through which heat or gas spreads.
class Levels {
 public:
  Levels(const Space& space, int stage, Substance substance)
      : space_(space),
        stage_(stage),
        substance_(substance),
        bodies_(substance == Substance::heat ? find_masses(space.ranks(), space.cover()) : porous_bodies(space)),
        anchors_(bodies_.count),
        feeds_(bodies_.count) {
    space.ranks().together([this] { count_conditions(); });
    if (substance == Substance::heat) count_sources();
    for (auto* sums : {&anchors_, &feeds_}) space.ranks().sum(*sums);
  }

  void refuse_if_unsteady() const {
    for (int body = 0; body < bodies_.count; ++body) {
      if (anchors_[body] > 0 || feeds_[body] == 0) continue;
      throw SharedError(
          InputError(space_.model().stages[stage_].place,
                     fmt::format("heat enters or leaves {}, which has no prescribed temperature and so no steady state",
                                 describe_body(space_, bodies_, body)),
                     "Add a [[condition]] with temperature, convection or atmosphere, or use a transient stage"));
    }
  }

  void hold_at_means(const Unknowns& unknowns, NodeValues& held) const {
    const Field field = field_of(substance_);
    std::vector<double> weights(bodies_.count);
    std::vector<double> sums(bodies_.count);
    for (int node = 0; node < space_.nodes(field).owned(); ++node) {
      const double weight = space_.nodal_volumes()[node] *
                            (substance_ == Substance::heat ? material_at(space_, node).thermal.dry_capacity : 1);
      weights[body_at(field, node)] += weight;
      sums[body_at(field, node)] += weight * unknowns[field][node];
    }
    for (auto* values : {&weights, &sums}) space_.ranks().sum(*values);
    for (const Field own : {field, field_of(substance_, true)}) {
      for (int node = 0; node < space_.nodes(own).owned(); ++node) {
        if (const int body = body_at(own, node); anchors_[body] == 0)
          held[own].try_emplace(node, sums[body] / weights[body]);
      }
    }
  }

 private:
  int body_of(int item, bool is_crack) const {
    return bodies_.body_of[is_crack ? space_.cover().cracks[item].elements[0] : item];
  }
  int body_at(Field field, int node) const {
    return body_of(space_.nodes(field).element_at(node), is_on_fractures(field));
  }
  TimeStep now() const { return TimeStep::instant(space_.model().stages[stage_].start); }

  void count_conditions() {
    const StageConditions conditions(space_, stage_);
    for (const SurfaceFace& face : space_.cover().surface) {
      if (!conditions.affects(face, &BoundaryCondition::Effects::transports)) continue;
      for (const WeightedPoint& at : space_.rule_of(face, 2)) {
        const TransportSupply supply = conditions.transport(face, at.point, now());
        const bool anchors = substance_ == Substance::gas ? supply.gas_pressure.has_value()
                                                          : supply.temperature || supply.weather || supply.film > 0;
        anchors_[bodies_.body_of[face.element]] += anchors ? 1 : 0;
        if (substance_ == Substance::heat) feeds_[bodies_.body_of[face.element]] += std::abs(supply.heat_inflow);
      }
    }
  }

  void count_sources() {
    for (const Source& source : space_.model().sources) {
      if (!source.in_stage[stage_] || (!source.heat && !source.temperature)) continue;
      const std::vector<SourcePoint> points = source_points(space_, source);
      space_.ranks().together([&] {
        for (const auto& [item, at] : points) {
          const int body = body_of(item, source.fracture >= 0);
          const Vec3 position = space_.position(at.point);
          if (source.heat) feeds_[body] += std::abs(source.heat->rate(position, now()));
          if (source.temperature && source.water && space_.model().flow && source.water->rate(position, now()) > 0)
            ++anchors_[body];
        }
      });
      for (int crack = 0; source.pore_pressure && space_.model().flow && crack < space_.cover().owned_cracks; ++crack) {
        if (space_.model().part_of(space_.cover().cracks[crack].sheet).fracture == source.fracture)
          ++anchors_[body_of(crack, true)];
      }
    }
  }

  const Space& space_;
  int stage_;
  Substance substance_;
  Bodies bodies_;
  std::vector<double> anchors_;
  std::vector<double> feeds_;
};

}  // namespace

NodeValues undetermined_levels(const Space& space, int stage, const Unknowns& unknowns) {
  const Case& model = space.model();
  NodeValues held;
  for (int node = 0; model.gas && node < space.nodes(Field::gas_pressure).owned(); ++node) {
    if (!material_at(space, node).has_pore_water) held[Field::gas_pressure][node] = 0;
  }
  for (const Substance substance : {Substance::gas, Substance::heat}) {
    if (!model.solves(substance) || model.stages[stage].type->duration() > 0) continue;
    const Levels levels(space, stage, substance);
    levels.refuse_if_unsteady();
    levels.hold_at_means(unknowns, held);
  }
  return held;
}

}  // namespace talus
