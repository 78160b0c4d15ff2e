#include "stability/strength_reduction.hpp"

#include "stability/mechanism.hpp"

namespace talus {
namespace {

NodalValues seismic_forces(const Space& space, const State& state, const Vec3& seismic) {
  NodalValues forces = space.zeros(Field::displacement);
  const std::vector<Wetness> wetness = nodal_wetness(space, state.unknowns[Field::pressure]);
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const Material& material = space.material_of(element);
    const Basis basis = space.basis_of(element);
    const auto corners = space.nodes(Field::pressure).of(element);
    for (const auto& [point, weight] : space.rule_of(element)) {
      const Shapes shapes = basis.at(point);
      double density = material.base_density;
      for (std::size_t corner = 0; corner < corners.size(); ++corner)
        density += material.pore_water_density * shapes.linear[corner] * wetness[corners[corner]].saturation.value;
      add_force(shapes, space.nodes(Field::displacement).of(element), space.dimension(),
                weight * density * space.model().surroundings.gravity * seismic, forces);
    }
  }
  return forces;
}

}  // namespace

StrengthReduction::StrengthReduction(Equations& equations, const ReductionPlan& plan, const Standing& standing,
                                     Effort& effort)
    : equations_(equations), plan_(plan), standing_(standing), continuation_(equations, {Field::displacement}, effort) {
  const Space& space = equations.space();
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const bool is_named =
        plan.regions.empty() || std::ranges::count(plan.regions, space.cover().elements[element].region) > 0;
    const bool is_shallow = plan.min_depth > 0 && depth_of(space.painting(), standing,
                                                           StressPoints(space, element).centre()) < plan.min_depth;
    keeps_strength_.push_back(!is_named || is_shallow);
  }
}

std::optional<Reduction> StrengthReduction::run(const State& state, const TimeStep& step) {
  const Space& space = equations_.space();
  equations_.begin_step(state, {{step.start, step.end}});
  if (plan_.seismic != Vec3{}) equations_.add_load(seismic_forces(space, state, plan_.seismic));
  equations_.yielding().keeps_strength = &keeps_strength_;
  // The parameter is the logarithm of the divisor, so that it can fall as far as it must.
  const Continuation::Plan path{
      .set = [this](double parameter) { equations_.yielding().strength_divisor = std::exp(parameter); },
      .first_stride = 0.15,
      .longest_stride = 0.4,
      .end = std::log(greatest_factor),
      .tolerance = [this](double parameter) { return plan_.tolerance / std::exp(parameter); },
      .starts_balanced = false};
  Unknowns unknowns = state.unknowns;
  const Continuation::Outcome outcome = continuation_.follow(unknowns, path);
  if (outcome == Continuation::Outcome::lost) return {};
  Reduction reduction{state.time, greatest_factor, {}, {}};
  for (const auto& station : continuation_.stations()) {
    if (station.drag < 0.01) reduction.path.push_back({station.movement, std::exp(station.assured())});
  }
  if (outcome == Continuation::Outcome::collapsed) {
    reduction.factor = std::exp(continuation_.greatest());
    reduction.mechanism = describe_mechanism(space, standing_, continuation_.mechanism());
  }
  return reduction;
}

}  // namespace talus
