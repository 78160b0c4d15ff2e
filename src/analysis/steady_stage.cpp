#include "analysis/loading.hpp"
#include "solver/relaxation.hpp"

namespace talus {
namespace {

/// A steady solve starts from a guess that may be far off, so its first residual is a lax measure.
constexpr double stricter = 1e-2;
constexpr int most_iterations = 30;

/// Steady flow through unsaturated ground, which Newton's method does not find from any guess. Where it fails, the
/// water is left to find its way in ever longer steps of a pseudo-time.
class SteadyFlow {
 public:
  explicit SteadyFlow(Simulation& simulation)
      : simulation_(simulation),
        newton_(simulation.equations(), {Field::pressure}, simulation.effort()),
        state_(simulation.state()) {}

  Unknowns solve() {
    constexpr double as_good_as_forever = 1e13;
    double pseudo_step = 100;
    bool may_be_near = true;
    for (int attempt = 0; attempt < 500 && pseudo_step > 1e-4; ++attempt) {
      if (may_be_near && advance(0, stricter * simulation_.model().solver.tolerance, most_iterations))
        return state_.unknowns;
      const bool advanced = advance(pseudo_step, 1e-3, most_iterations / 2);
      may_be_near = advanced && pseudo_step > as_good_as_forever;
      pseudo_step *= !advanced ? 0.125 : newton_.iterations() <= 4 ? 8 : newton_.iterations() <= 10 ? 4 : 1.5;
    }
    simulation_.give_up(
        newton_.diagnosis(),
        "Check that the ground can bring all the water that is drawn from it, or refine the cover there");
  }

 private:
  bool advance(double pseudo_step, double tolerance, int iterations) {
    simulation_.equations().begin_step(state_, {TimeStep::instant(state_.time), pseudo_step});
    Unknowns unknowns = state_.unknowns;
    if (!newton_.solve(unknowns, tolerance, iterations)) return false;
    state_.unknowns = std::move(unknowns);
    return true;
  }

  Simulation& simulation_;
  Newton newton_;
  State state_;
};

class SteadyStage : public StageType {
 public:
  void declare(Keys& keys) override {
    keys.integer("steps", steps_, "The least number of load increments; elastic ground ends the same with any")
        .at_least(1)
        .at_most(100000);
  }

  double duration() const override { return 0; }

  /// Steady flow does not feel the skeleton, so it comes first.
  void run(Simulation& simulation) const override {
    Unknowns unknowns = simulation.model().flow ? SteadyFlow(simulation).solve() : simulation.state().unknowns;
    simulation.equations().begin_step(simulation.state(), {TimeStep::instant(simulation.state().time)});
    if (simulation.model().is_inelastic()) {
      load_inelastic(simulation, unknowns);
    } else if (simulation.model().mechanics) {
      Newton newton(simulation.equations(), {Field::displacement}, simulation.effort());
      if (!newton.solve(unknowns, stricter * simulation.model().solver.tolerance, 5)) {
        simulation.give_up(newton.diagnosis(),
                           "Look for a part that hangs by a thread there, or try solver.linear = \"direct\"");
      }
    }
    simulation.commit(unknowns);
    simulation.record(true);
  }

 private:
  void load_inelastic(Simulation& simulation, Unknowns& unknowns) const {
    double load_share = 0;
    {
      Loading loading(simulation, {Field::displacement});
      if (loading.apply(unknowns, steps_) == Continuation::Outcome::collapsed) loading.report_collapse();
      load_share = loading.load_share();
    }
    Equations& equations = simulation.equations();
    equations.yielding() = {};
    Newton newton(equations, {Field::displacement}, simulation.effort());
    if (newton.solve(unknowns, simulation.model().solver.tolerance, most_iterations) ||
        relax(equations, newton, unknowns))
      return;
    State drained = simulation.state();
    drained.unknowns[Field::pressure] = unknowns[Field::pressure];
    report_if_at_limit(simulation, drained, TimeStep::instant(drained.time), load_share);
    simulation.give_up(newton.diagnosis(),
                       "Give the ground there some cohesion or dilation, or raise solver.tolerance");
  }

  int steps_ = 1;
};

const bool registered = Registry<StageType>::add<SteadyStage>(
    "steady",
    "Drained equilibrium with steady flow, for the values at the present time. The state before is only a first guess");

}  // namespace
}  // namespace talus
