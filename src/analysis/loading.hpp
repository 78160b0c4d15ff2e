#pragma once

#include "analysis/simulation.hpp"
#include "solver/continuation.hpp"
#include "solver/creep.hpp"

namespace talus {

/// Brings the load of a step on inelastic ground in increments, which adapt to the plastic flow. Collective.
class Loading {
 public:
  Loading(Simulation& simulation, std::vector<Field> fields);

  /// In the step that the equations have begun, and from the state before. Where it reaches the whole load, `unknowns`
  /// are near its equilibrium.
  Continuation::Outcome apply(Unknowns& unknowns, int least_increments);
  /// The greatest that had an equilibrium.
  double load_share() const { return load_share_; }
  /// Ends the run after a collapse.
  [[noreturn]] void report_collapse();

 private:
  Continuation::Outcome follow_path(Unknowns& unknowns, int least_increments);
  Continuation::Outcome let_creep(Unknowns& unknowns, int increments);

  Simulation& simulation_;
  std::vector<Field> fields_;
  Continuation continuation_;
  Creep creep_;
  double load_share_ = 0;
  const NodalValues* mechanism_ = nullptr;
};

/// For a step that found no equilibrium: ends the run as a collapse if `state` has next to no margin under the step's
/// loads, as a strength reduction tells. It begins the step anew. Collective.
void report_if_at_limit(Simulation& simulation, const State& state, const TimeStep& step, double load_share);

}  // namespace talus
