#pragma once

#include "analysis/simulation.hpp"
#include "stability/limit_equilibrium.hpp"
#include "stability/strength_reduction.hpp"

// The two analyses of safety as the stages ask for them, on their own or along a transient.

namespace talus {

class ReductionKeys {
 public:
  void declare(Keys& keys);
  /// `table` holds the keys, or else is the key that asks for the analysis. Throws InputError.
  void resolve(const Entry& table, const Case& model);

  const ReductionPlan& plan() const { return plan_; }

 private:
  ReductionPlan plan_;
};

class SliceKeys {
 public:
  void declare(Keys& keys);
  void resolve(const Entry& table, const Case& model);
  /// Refuses a surface on which nothing can slide. Collective.
  void examine(const Space& space, int stage) const;

  const SlicePlan& plan() const { return plan_; }
  const char* method_name() const;

 private:
  void declare_surface(Keys& keys);

  SlicePlan plan_;
  Circle circle_;
  Place surface_place_;
};

// Both are for the present state, under the loads at the end of `step`. Collective.
/// Ends the run if it finds no answer.
Reduction reduce_strength(Simulation& simulation, StrengthReduction& reduction, const TimeStep& step);
/// Warns if it finds no answer.
std::optional<Slip> balance_slip(Simulation& simulation, const LimitEquilibrium& slices, const TimeStep& step);

}  // namespace talus
