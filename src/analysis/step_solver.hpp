#pragma once

#include "analysis/loading.hpp"

namespace talus {

/// Solves the steps of a transient stage. Where yielding ground defeats Newton's method, a shorter step need not help:
/// its load may come all at once, or be more than the ground can carry. So the load is then brought on in increments.
/// All calls are collective.
class StepSolver {
 public:
  /// `increment` is the most by which a tip advances at a time.
  StepSolver(Simulation& simulation, double duration, std::optional<double> increment);

  /// With all the growth that the step brings. Empty if it does not converge.
  std::optional<Unknowns> solve(const TimeStep& step);
  /// In the last solve: the greatest share by which a fracture has grown longer.
  double growth() const { return growth_; }
  std::string diagnosis() const { return newton_.value().diagnosis(); }

  /// After anything else has made the simulation's equations anew.
  void renew();

 private:
  std::optional<Unknowns> solve_from(Unknowns unknowns, const TimeStep& step);
  bool solve_at_once(Unknowns& unknowns);

  Simulation& simulation_;
  std::optional<double> increment_;
  /// The time of a collapse is found to this (s).
  double collapse_resolution_;
  std::optional<Newton> newton_;
  std::optional<Loading> loading_;
  double growth_ = 0;
};

}  // namespace talus
