#include "analysis/simulation.hpp"

#include <fmt/format.h>

#include "boundary/operators.hpp"
#include "boundary/well_posed.hpp"
#include "physics/terms.hpp"

namespace talus {

std::vector<TermPointer> stage_terms(const Space& space, int stage, const State& state) {
  std::vector<TermPointer> terms;
  if (space.model().mechanics) {
    terms.push_back(equilibrium(space));
    terms.push_back(bonded_interfaces(space));
    terms.push_back(biot_coupling(space));
    terms.push_back(surface_forces(space, stage));
  }
  if (space.model().flow) {
    terms.push_back(water_storage(space));
    terms.push_back(darcy_flow(space));
    terms.push_back(interface_flow(space));
    terms.push_back(surface_water(space, stage));
    terms.push_back(held_water(space, undetermined_pressures(space, stage, state.unknowns[Field::pressure])));
  }
  terms.push_back(sources(space, stage));
  return terms;
}

void Simulation::run_stage(int stage) {
  const Stage& plan = model().stages[stage];
  stage_ = stage;
  record_.stages.push_back({plan.name});
  const double duration = plan.type->duration();
  progress_.say(
      fmt::format("Stage {} ({}{})", plan.name, plan.type_name, duration > 0 ? ", " + format_duration(duration) : ""));
  progress_.begin(plan.name);
  {
    const Timings::Scope scope(timings_, Phase::assembly);
    equations_ = std::make_unique<Equations>(space_, stage_terms(space_, stage, state_), timings_);
    if (stage == 0) equations_->start_from(state_);
  }
  plan.type->run(*this);
  equations_.reset();
  if (plan.reset_displacement) state_.datums[stage] = state_.unknowns[Field::displacement];
  const StageRecord& done = record_.stages.back();
  progress_.say(fmt::format("  steps: {}, Newton iterations: {}{}", done.effort.steps, done.effort.newton_iterations,
                            model().flow ? fmt::format(", water balance error: {:.1e}", done.water.error()) : ""));
}

ValueReader::SeriesList Simulation::series() const {
  ValueReader::SeriesList series;
  const auto take = [&](const Action& action) {
    if (action.in_stage[stage_]) series.insert(series.end(), action.series.begin(), action.series.end());
  };
  std::ranges::for_each(model().conditions, take);
  std::ranges::for_each(model().sources, take);
  return series;
}

void Simulation::accept(const Unknowns& unknowns, bool is_output_time) {
  const StepTotals totals = equations_->commit(unknowns, state_);
  ++effort().steps;
  record_.stages.back().water.add(equations_->stepping().time, totals);
  results_.add_step(stage_, state_, totals, effort());
  if (is_output_time) results_.add_output(stage_, state_);
  state_is_written_ = is_output_time;
}

void Simulation::give_up(const std::string& cause, const std::string& remedy) {
  if (!state_is_written_) results_.add_output(stage_, state_);
  throw SharedError(fmt::format("no convergence in stage \"{}\" at time {}: {}. {}. The results so far are kept.",
                                model().stages[stage_].name, format_duration(state_.time), cause, remedy),
                    ExitStatus::no_convergence);
}

}  // namespace talus
