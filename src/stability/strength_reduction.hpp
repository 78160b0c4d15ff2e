#pragma once

#include "solver/continuation.hpp"
#include "solver/creep.hpp"
#include "stability/assessment.hpp"

namespace talus {

struct ReductionPlan {
  /// On the factor.
  double tolerance = 0.01;
  /// The share of its weight that pushes the ground along each axis.
  Vec3 seismic;
  /// Ground keeps its strength above this depth, and outside these regions if any are named.
  double min_depth = 0;
  std::vector<int> regions;
};

/// Finds the greatest divisor of the strength that leaves an equilibrium. It changes no state. All calls are
/// collective.
class StrengthReduction {
 public:
  /// Ground that still stands with this divisor is taken not to fail.
  static constexpr double greatest_factor = 100;

  StrengthReduction(Equations& equations, const ReductionPlan& plan, const Standing& standing, Effort& effort);

  /// Under the loads at the end of `step`. Empty if the path of equilibria was lost.
  std::optional<Reduction> run(const State& state, const TimeStep& step);

 private:
  void begin(const State& state, const TimeStep& step);
  std::optional<Reduction> follow_path(const State& state, const TimeStep& step);
  std::optional<Reduction> bisect(const State& state, const TimeStep& step, double first);
  Creep::Outcome try_divisor(const State& state, const TimeStep& step, double divisor, Unknowns& unknowns);

  Equations& equations_;
  const ReductionPlan& plan_;
  const Standing& standing_;
  Continuation continuation_;
  Creep creep_;
  std::vector<bool> keeps_strength_;
};

}  // namespace talus
