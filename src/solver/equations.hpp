#pragma once

#include "base/timings.hpp"
#include "physics/term.hpp"

namespace talus {

class Permeabilities;

/// What crosses the model's boundaries at the end of a step, over all ranks.
struct StepTotals {
  struct Flows {
    /// Rates: of entry by boundary, and in all with the sources.
    std::vector<double> inflow;
    double in = 0;
    double out = 0;
    /// Amounts in the step: what the model stored, and the sum of the sizes of what its nodes did.
    double gained = 0;
    double moved = 0;
  };

  PerSubstance<Flows> of;
  /// By boundary, on the model (N).
  std::vector<Vec3> force;
  /// m3/s
  double runoff = 0;
};

/// The one system of equations of a stage: the sum of its terms. All calls are collective.
class Equations {
 public:
  Equations(const Space& space, std::vector<TermPointer> terms, Timings& timings);

  const Space& space() const { return space_; }
  Timings& timings() const { return timings_; }
  const Stepping& stepping() const { return stepping_; }
  const std::vector<int>& tied_elements() const { return skeleton_.is_tied; }

  /// `poll` is called on all ranks before each residual, and may throw on all of them.
  void poll_with(std::function<void()> poll) { poll_ = std::move(poll); }

  /// From now on, permeability stays as the state has it.
  void hold_permeability();

  /// Makes new ground's state consistent: it has not moved yet, whatever the stage prescribes.
  void start_from(State& state);
  /// Lets the terms take note of the state from which a dynamic stage starts. It leaves them in need of a new step.
  void start_moving(State& state);
  /// `before` must stay as it is until the step is over.
  void begin_step(const State& before, const Stepping& stepping);

  /// Each step begins with the defaults.
  Yielding& yielding() { return yielding_; }
  /// Adds forces at the local nodes, for this step.
  void add_load(const NodalValues& forces);
  /// From now on in this step, what is out of balance at its start comes on with `yielding().load_share`.
  void load_gradually(const Unknowns& start, const std::vector<Field>& fields);
  /// Summed over the ranks; the gradient is at the owned nodes.
  PlasticFlow plastic_flow(const Unknowns& unknowns, const std::vector<Field>& fields, bool with_gradient);
  /// Takes the plastic flow up to these values as done.
  void settle(const Unknowns& unknowns, const std::vector<Field>& fields);

  /// As in Term.
  void linearise(const Unknowns& unknowns, const std::vector<Field>& fields, bool is_on);
  /// At an equilibrium: breaks what has reached its strength, and returns whether anything did.
  bool give_way(const Unknowns& unknowns, const std::vector<Field>& fields);

  /// Force (N) and the rates of substances out of balance at the owned nodes.
  Unknowns residual(const Unknowns& unknowns, const std::vector<Field>& fields);
  /// Valid until the next call.
  const Tangent& tangent(const Unknowns& unknowns, const std::vector<Field>& fields);
  /// The mass and the damping alone. Valid until the next call.
  const Tangent& inertia(const InertiaWeights& weights);
  /// Of the iterate that was last looked at.
  const Movement& movement() const { return movement_; }
  /// The squared size of the step's known forces.
  double squared_load() const;
  /// How many there have been.
  long long tangents() const { return tangents_; }
  bool is_linear_in(const std::vector<Field>& fields) const;

  /// Ends the step with its solution.
  StepTotals commit(const Unknowns& unknowns, State& state);

 private:
  Iterate iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields);
  /// The same, with the permeability that goes with it.
  Iterate flowing_iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields);
  void find_movement(const NodalValues& displacements);
  Residual sum_residual(const Iterate& iterate) const;
  NodalValues skeleton_volume(const Iterate& iterate) const;
  StepTotals totals(const Iterate& iterate, const State& after) const;
  PerField<NodalValues> gains(const Iterate& iterate) const;
  void keep_water(const PerField<NodalValues>& gained, State& state) const;
  void reset_step(const State& before, const Stepping& stepping);

  const Space& space_;
  std::vector<TermPointer> terms_;
  Timings& timings_;
  SkeletonMatrices skeleton_;
  /// Null unless a material has a law of permeability.
  std::shared_ptr<Permeabilities> permeabilities_;
  Tangent tangent_;
  Tangent inertia_;
  Movement movement_;
  Stepping stepping_;
  const State* before_ = nullptr;
  Forcing forcing_;
  Yielding yielding_;
  /// With gradual loading, the residual at its start.
  Unknowns unbalance_;
  Pores pores_before_;
  Pores pores_;
  /// The scalar fields that pores_ belongs to.
  Unknowns pores_source_;
  long long tangents_ = 0;
  std::function<void()> poll_;
};

}  // namespace talus
