#include "analysis/step_solver.hpp"

#include "analysis/growth.hpp"
#include "output/fracture_figures.hpp"
#include "solver/relaxation.hpp"

namespace talus {
namespace {

constexpr int most_iterations = 25;

}  // namespace

StepSolver::StepSolver(Simulation& simulation, double duration, std::optional<double> increment)
    : simulation_(simulation), increment_(increment), collapse_resolution_(1e-3 * duration) {
  renew();
}

void StepSolver::renew() {
  loading_.reset();
  newton_.emplace(simulation_.equations(), simulation_.space().solved_fields(), simulation_.effort());
}

/// Each advance solves the whole step again, from the state before it. So the water that a fracture gains is that which
/// came, however far it has grown.
std::optional<Unknowns> StepSolver::solve(const TimeStep& step) {
  growth_ = 0;
  std::optional<Unknowns> unknowns = solve_from(simulation_.state().unknowns, step);
  if (!simulation_.model().has_growth()) return unknowns;
  const std::vector<double> lengths = fracture_part_areas(simulation_.space());
  while (unknowns) {
    State reached = simulation_.state();
    simulation_.equations().commit(*unknowns, reached);
    const std::vector<Sheet> sheets = due_growth(simulation_, reached, increment_);
    if (sheets.empty()) break;
    simulation_.grow(sheets, &reached);
    renew();
    const std::vector<double> grown = fracture_part_areas(simulation_.space());
    for (const Sheet& sheet : sheets) growth_ = std::max({growth_, 1 - lengths[sheet.part] / grown[sheet.part], 1e-9});
    unknowns = solve_from(std::move(reached.unknowns), step);
  }
  return unknowns;
}

std::optional<Unknowns> StepSolver::solve_from(Unknowns unknowns, const TimeStep& step) {
  Equations& equations = simulation_.equations();
  Newton& newton = newton_.value();
  equations.begin_step(simulation_.state(), {step});
  if (solve_at_once(unknowns)) return unknowns;
  if (newton.unbalance() == 0) return {};
  if (relax(equations, newton, unknowns)) return unknowns;

  if (!loading_) loading_.emplace(simulation_, simulation_.space().solved_fields());
  equations.begin_step(simulation_.state(), {step});
  unknowns = simulation_.state().unknowns;
  const Continuation::Outcome outcome = loading_->apply(unknowns, 1);
  const bool is_short = step.length() <= collapse_resolution_;
  if (outcome == Continuation::Outcome::collapsed && is_short) loading_->report_collapse();
  equations.yielding() = {};
  if (outcome == Continuation::Outcome::reached_end &&
      (newton.resume(unknowns, most_iterations) || relax(equations, newton, unknowns)))
    return unknowns;
  if (is_short) report_if_at_limit(simulation_, simulation_.state(), step, loading_->load_share());
  return {};
}

bool StepSolver::solve_at_once(Unknowns& unknowns) {
  Equations& equations = simulation_.equations();
  Newton& newton = newton_.value();
  const double tolerance = simulation_.model().solver.tolerance;
  if (!simulation_.model().is_inelastic() || growth_ > 0 ||
      equations.plastic_flow(unknowns, newton.fields(), false).size() < 1e-4)
    return newton.solve(unknowns, tolerance, most_iterations);
  // A support that has moved would shear only the ground beside it; an elastic first iteration spreads the strain.
  equations.yielding().viscosity = 1;
  newton.solve(unknowns, tolerance, 1);
  equations.yielding().viscosity = 0;
  return newton.resume(unknowns, most_iterations);
}

}  // namespace talus
