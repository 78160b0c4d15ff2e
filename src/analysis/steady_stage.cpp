#include "analysis/loading.hpp"
#include "analysis/steady_state.hpp"
#include "material/permeability_law.hpp"
#include "solver/relaxation.hpp"

namespace talus {
namespace {

constexpr int most_iterations = 30;
/// Of flow and mechanics in turn.
constexpr int most_rounds = 30;

bool has_deforming_pores(const Case& model) {
  return model.mechanics && has_permeability_law(model.materials, &PermeabilityLaw::Needs::skeleton);
}

/// Of a pressure, as a share of it.
double pressure_change(const Space& space, Field field, const Unknowns& from, const Unknowns& to) {
  const NodalValues& weights = is_on_fractures(field) ? space.fractures().nodal_areas() : space.nodal_volumes();
  std::array<double, 2> sums{};
  for (int node = 0; node < space.nodes(field).owned(); ++node) {
    sums[0] += weights[node] * std::abs(to[field][node] - from[field][node]);
    sums[1] += weights[node] * std::abs(to[field][node]);
  }
  space.ranks().sum(sums);
  return sums[0] / (sums[1] + 1e-300);
}

/// Plastic flow on the way to the load stays. Under a guess at the pressure that is far off, it is of no use.
bool has_yielded_wrongly(const Space& space, const State& before, const State& guess, const Unknowns& found) {
  constexpr double harmless_change = 1e-3;
  const auto plastic = [](const StressPoint& point) { return point.plastic.parts; };
  if (!space.ranks().any(!std::ranges::equal(before.points, guess.points, {}, plastic, plastic))) return false;
  return std::ranges::any_of(
      std::array{Field::pressure, Field::gas_pressure, Field::fracture_pressure},
      [&](Field field) { return pressure_change(space, field, guess.unknowns, found) > harmless_change; });
}

/// Water and gas first, then the heat that they carry; and where they feel that in turn, all at once.
Unknowns steady_pores(Simulation& simulation, State state) {
  using enum Substance;
  const Case& model = simulation.model();
  state.unknowns = steady_state(simulation, simulation.equations(), state, {water, gas});
  state.unknowns = steady_state(simulation, simulation.equations(), state, {heat});
  if (!model.heat || (!model.flow && !model.gas)) return state.unknowns;
  return steady_state(simulation, simulation.equations(), state, {water, gas, heat});
}

class SteadyStage : public StageType {
 public:
  void declare(Keys& keys) override {
    keys.integer("steps", steps_, "The least number of load increments; elastic ground ends the same with any")
        .at_least(1)
        .at_most(100000);
  }

  double duration() const override { return 0; }

  /// The pores feel the skeleton only through the apertures of fractures and laws of permeability, so they come first.
  void run(Simulation& simulation) const override {
    const Case& model = simulation.model();
    Unknowns unknowns = steady_pores(simulation, simulation.state());
    const bool took_increments = balance_forces(simulation, unknowns);
    if ((model.flow && model.has_contact()) || has_deforming_pores(model))
      couple(simulation, unknowns, took_increments);
    simulation.commit(unknowns);
    simulation.record(true);
  }

 private:
  /// Returns whether the load came on in increments.
  bool balance_forces(Simulation& simulation, Unknowns& unknowns) const {
    const Case& model = simulation.model();
    Equations& equations = simulation.equations();
    const Stepping stepping{TimeStep::instant(simulation.state().time)};
    equations.begin_step(simulation.state(), stepping);
    if (!model.mechanics) return false;
    if (!model.is_inelastic()) {
      Newton newton(equations, {Field::displacement}, simulation.effort());
      if (newton.solve(unknowns, steady_strictness * model.solver.tolerance, 5)) return false;
      simulation.give_up(newton.diagnosis(),
                         "Look for a part that hangs by a thread there, or try solver.linear = \"direct\"");
    }
    // Joints mostly take their load at once.
    if (model.has_contact() && steps_ == 1) {
      if (Newton(equations, {Field::displacement}, simulation.effort())
              .solve(unknowns, model.solver.tolerance, most_iterations))
        return false;
      equations.begin_step(simulation.state(), stepping);
    }
    unknowns[Field::displacement] = simulation.state().unknowns[Field::displacement];
    load_inelastic(simulation, unknowns);
    return true;
  }

  /// All fields at once. Until they are near enough for that, flow and forces are balanced in turn.
  void couple(Simulation& simulation, Unknowns& unknowns, bool took_increments) const {
    Equations& equations = simulation.equations();
    std::vector<Field> fields = simulation.space().fields_of({Substance::water, Substance::gas, Substance::heat});
    fields.insert(fields.begin(), Field::displacement);
    double near_enough = HUGE_VAL;
    double change = 0.5;
    for (int round = 1;; ++round) {
      State reached = simulation.state();
      equations.commit(unknowns, reached);
      if (change < near_enough || round == most_rounds) {
        Newton newton(equations, fields, simulation.effort());
        if (newton.solve(unknowns, simulation.model().solver.tolerance, most_iterations / 2)) {
          if (round == most_rounds || !took_increments ||
              !has_yielded_wrongly(simulation.space(), simulation.state(), reached, unknowns))
            return;
          took_increments = balance_forces(simulation, unknowns);
          continue;
        }
        if (round == most_rounds)
          simulation.give_up(newton.diagnosis(),
                             has_deforming_pores(simulation.model())
                                 ? "The permeability may have no steady value; follow it in a `transient` stage"
                                 : "The fractures may have no steady aperture; follow them in a `transient` stage");
        near_enough = change / 10;
      }
      unknowns = steady_pores(simulation, reached);
      change = pressure_change(simulation.space(), Field::fracture_pressure, reached.unknowns, unknowns);
      if (has_deforming_pores(simulation.model()))
        change = std::max(change, pressure_change(simulation.space(), Field::pressure, reached.unknowns, unknowns));
      for (const Field field : water_fields) {
        std::ranges::transform(unknowns[field], reached.unknowns[field], unknowns[field].begin(),
                               [](double a, double b) { return (a + b) / 2; });
      }
      took_increments = balance_forces(simulation, unknowns);
    }
  }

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
    for (const Field field : scalar_fields) drained.unknowns[field] = unknowns[field];
    report_if_at_limit(simulation, drained, TimeStep::instant(drained.time), load_share);
    simulation.give_up(newton.diagnosis(),
                       "Give the ground there some cohesion or dilation, or raise solver.tolerance");
  }

  int steps_ = 1;
};

const bool registered = Registry<StageType>::add<SteadyStage>(
    "steady",
    "Drained equilibrium with steady flow and heat, for the values at the present time. The state before is only a "
    "first guess, but solute stays as it is");

}  // namespace
}  // namespace talus
