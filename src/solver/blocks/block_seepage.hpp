#pragma once

#include "solver/newton.hpp"

namespace talus {

/// The flow while blocks move. It keeps to the ground and the network as they lay at time 0, with the apertures of each
/// step's start, and comes before that step's motion. All calls are collective.
class BlockSeepage {
 public:
  BlockSeepage(const Space& space, std::vector<TermPointer> terms, Timings& timings, Effort& effort);

  /// Puts the pressures at the step's end into `unknowns`, and returns whether they converged.
  bool solve(const State& state, const TimeStep& step, Unknowns& unknowns);
  /// After the rest of the state and of the totals is at the step's end.
  void commit(State& state, StepTotals& totals);
  std::string diagnosis() const { return newton_.diagnosis(); }

 private:
  Equations equations_;
  Newton newton_;
  /// As the flow sees it.
  State seen_;
  Unknowns found_;
};

class Contacts;

/// A term that keeps the contacts' apertures at those of each step's start.
TermPointer held_apertures(std::shared_ptr<Contacts> contacts);

}  // namespace talus
