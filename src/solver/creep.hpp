#pragma once

#include "solver/newton.hpp"

namespace talus {

/// Finds out whether jointed rock stands. Its joints are made viscous, so that each step of creep has a solution, and
/// ever less so. Blocks that shift and jam come to rest; in a collapse, the drag stays however far they move. A path of
/// equilibria would end at the first block that shifts. All calls are collective.
class Creep {
 public:
  enum class Outcome { rests, runs_away, lost };

  Creep(Equations& equations, const std::vector<Field>& fields, Effort& effort)
      : equations_(equations), newton_(equations, fields, effort) {}

  /// Whether it is the way to take a model to its limit.
  static bool suits(const Case& model) { return model.has_contact() && !model.has_inelastic_ground(); }

  /// In the step that the equations have begun, from any guess.
  Outcome follow(Unknowns& unknowns, double tolerance);
  /// Of the last runaway: a measure of the force that the joints lack, and the displacement in its last step.
  double drag() const { return drag_; }
  const NodalValues& mechanism() const { return mechanism_; }

 private:
  Equations& equations_;
  Newton newton_;
  double drag_ = 0;
  NodalValues mechanism_;
};

/// Closes in on the value of a parameter from which on the rock runs away.
class Bracket {
 public:
  /// The drag of a mechanism is about linear in `measure` of the parameter, and that is its own inverse.
  Bracket(const Creep& creep, double (*measure)(double)) : creep_(creep), measure_(measure) {}

  double stands() const { return stands_; }
  double fails() const { return runaways_.empty() ? HUGE_VAL : runaways_.back().parameter; }

  /// Takes the outcome of the creep's last trial. Returns false if that was lost.
  bool add(double parameter, Creep::Outcome outcome);
  /// Needs a runaway. Returns false if a trial was lost.
  bool narrow(double width, const std::function<Creep::Outcome(double)>& trial);

 private:
  struct Runaway {
    double parameter;
    double drag;
  };

  double next_trial(double width) const;

  const Creep& creep_;
  double (*measure_)(double);
  double stands_ = 0;
  std::vector<Runaway> runaways_;
};

}  // namespace talus
