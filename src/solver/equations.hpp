#pragma once

#include "base/timings.hpp"
#include "physics/term.hpp"

namespace talus {

/// What crosses the model's boundaries at the end of a step, over all ranks.
struct StepTotals {
  /// By boundary: water entering (m3/s), and the force on the model (N).
  std::vector<double> inflow;
  std::vector<Vec3> force;
  /// m3/s
  double water_in = 0;
  double water_out = 0;
  double runoff = 0;
  /// In the step (m3).
  double water_gained = 0;
};

/// The one system of equations of a stage: the sum of its terms. All calls are collective.
class Equations {
 public:
  Equations(const Space& space, std::vector<TermPointer> terms, Timings& timings);

  const Space& space() const { return space_; }
  Timings& timings() const { return timings_; }
  const Stepping& stepping() const { return stepping_; }
  const std::vector<int>& tied_elements() const { return skeleton_.is_tied; }

  /// Makes new ground's state consistent: it has not moved yet, whatever the stage prescribes.
  void start_from(State& state);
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

  /// Force (N) and water (m3/s) out of balance at the owned nodes.
  Unknowns residual(const Unknowns& unknowns, const std::vector<Field>& fields);
  /// Valid until the next call.
  const Tangent& tangent(const Unknowns& unknowns, const std::vector<Field>& fields);
  bool is_linear_in(const std::vector<Field>& fields) const;

  /// Ends the step with its solution.
  StepTotals commit(const Unknowns& unknowns, State& state);

 private:
  Iterate iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields);
  Residual sum_residual(const Iterate& iterate) const;
  NodalValues skeleton_volume(const Iterate& iterate) const;
  StepTotals totals(const Iterate& iterate, const State& after) const;
  void reset_step(const State& before, const Stepping& stepping);

  const Space& space_;
  std::vector<TermPointer> terms_;
  Timings& timings_;
  SkeletonMatrices skeleton_;
  Tangent tangent_;
  Stepping stepping_;
  const State* before_ = nullptr;
  Forcing forcing_;
  Yielding yielding_;
  /// With gradual loading, the residual at its start.
  Unknowns unbalance_;
  std::vector<Wetness> wetness_before_;
  std::vector<Wetness> wetness_;
  /// The pressures that wetness_ belongs to.
  NodalValues wetted_pressure_;
};

}  // namespace talus
