#include "analysis/loading.hpp"

#include "stability/strength_reduction.hpp"

namespace talus {

Loading::Loading(Simulation& simulation, std::vector<Field> fields)
    : simulation_(simulation),
      fields_(std::move(fields)),
      continuation_(simulation.equations(), fields_, simulation.effort()) {}

Continuation::Outcome Loading::apply(Unknowns& unknowns, int least_increments) {
  Equations& equations = simulation_.equations();
  equations.load_gradually(unknowns, fields_);
  return continuation_.follow(unknowns, {.set = [&equations](double share) { equations.yielding().load_share = share; },
                                         .first_stride = 1.0 / least_increments,
                                         .longest_stride = 1.0 / least_increments,
                                         .end = 1,
                                         .tolerance = [](double share) { return 0.005 * std::max(share, 0.01); },
                                         .starts_balanced = true});
}

void Loading::report_collapse() { simulation_.collapse(load_share(), continuation_.mechanism()); }

void report_if_at_limit(Simulation& simulation, const State& state, const TimeStep& step, double load_share) {
  if (!simulation.model().has_strength()) return;
  const ReductionPlan plan;
  auto found =
      StrengthReduction(simulation.equations(), plan, simulation.standing(), simulation.effort()).run(state, step);
  if (found && found->mechanism && found->factor < 1 + 2 * plan.tolerance)
    simulation.collapse(load_share, std::move(found->mechanism->movement));
}

}  // namespace talus
