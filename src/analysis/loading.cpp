#include "analysis/loading.hpp"

#include "stability/strength_reduction.hpp"

namespace talus {

Loading::Loading(Simulation& simulation, std::vector<Field> fields)
    : simulation_(simulation),
      fields_(std::move(fields)),
      continuation_(simulation.equations(), fields_, simulation.effort()),
      creep_(simulation.equations(), fields_, simulation.effort()) {}

Continuation::Outcome Loading::apply(Unknowns& unknowns, int least_increments) {
  if (!Creep::suits(simulation_.model())) {
    const Unknowns start = unknowns;
    const Continuation::Outcome outcome = follow_path(unknowns, least_increments);
    if (outcome == Continuation::Outcome::reached_end || !simulation_.model().has_contact()) return outcome;
    unknowns = start;
  }
  return let_creep(unknowns, least_increments);
}

Continuation::Outcome Loading::follow_path(Unknowns& unknowns, int least_increments) {
  Equations& equations = simulation_.equations();
  equations.load_gradually(unknowns, fields_);
  const Continuation::Outcome outcome =
      continuation_.follow(unknowns, {.set = [&equations](double share) { equations.yielding().load_share = share; },
                                      .first_stride = 1.0 / least_increments,
                                      .longest_stride = 1.0 / least_increments,
                                      .end = 1,
                                      .tolerance = [](double share) { return 0.005 * std::max(share, 0.01); },
                                      .starts_balanced = true});
  load_share_ = std::clamp(continuation_.greatest(), 0.0, 1.0);
  mechanism_ = &continuation_.mechanism();
  return outcome;
}

Continuation::Outcome Loading::let_creep(Unknowns& unknowns, int increments) {
  constexpr double resolution = 0.005;
  Equations& equations = simulation_.equations();
  const Stepping stepping = equations.stepping();
  const Unknowns start = unknowns;
  const auto begin = [&] {
    equations.begin_step(simulation_.state(), stepping);
    equations.load_gradually(unknowns = start, fields_);
  };
  const auto follow = [&](double share) {
    equations.yielding().load_share = share;
    const Creep::Outcome outcome = creep_.follow(unknowns, simulation_.model().solver.tolerance);
    if (outcome == Creep::Outcome::rests) load_share_ = share;
    return outcome;
  };
  const auto trial = [&](double share) {
    begin();
    return follow(share);
  };
  begin();
  load_share_ = 0;
  mechanism_ = &creep_.mechanism();
  Bracket bracket(creep_, [](double share) { return share; });
  for (int increment = 1; increment <= increments; ++increment) {
    const double share = static_cast<double>(increment) / increments;
    if (!bracket.add(share, follow(share))) return Continuation::Outcome::lost;
    if (bracket.stands() == share) continue;
    // A loose block falls under any share.
    if (increment > 1 || bracket.add(resolution, trial(resolution))) bracket.narrow(resolution, trial);
    return Continuation::Outcome::collapsed;
  }
  return Continuation::Outcome::reached_end;
}

void Loading::report_collapse() { simulation_.collapse(load_share_, *mechanism_); }

void report_if_at_limit(Simulation& simulation, const State& state, const TimeStep& step, double load_share) {
  if (!simulation.model().can_fail()) return;
  const ReductionPlan plan;
  auto found =
      StrengthReduction(simulation.equations(), plan, simulation.standing(), simulation.effort()).run(state, step);
  if (found && found->mechanism && found->factor < 1 + 2 * plan.tolerance)
    simulation.collapse(load_share, std::move(found->mechanism->movement));
}

}  // namespace talus
