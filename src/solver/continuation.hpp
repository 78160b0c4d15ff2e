#pragma once

#include "solver/path_corrector.hpp"

namespace talus {

/// The root mean square of the difference between two displacements (m). Collective.
double mean_movement(const Space& space, const NodalValues& from, const NodalValues& to);

/// Follows the equilibria of yielding ground as a parameter grows, such as its load. A collapse is not a failure to
/// converge: the ground moves on, and the parameter levels off. All calls are collective.
class Continuation {
 public:
  struct Plan {
    /// Puts the parameter into the equations' settings. It starts at 0.
    std::function<void(double)> set;
    double first_stride;
    double longest_stride;
    double end;
    /// On the parameter at collapse, given its value.
    std::function<double(double)> tolerance;
    /// Whether the start is an equilibrium; if not, the first step finds one.
    bool starts_balanced;
  };

  enum class Outcome { reached_end, collapsed, lost };

  /// An equilibrium on the way.
  struct Station {
    /// Less the viscous drag, which is also given.
    double parameter = 0;
    double drag = 0;
    /// The sum of the steps' PlasticFlow::size.
    double flow = 0;
    /// The root mean square of the displacement since the start (m).
    double movement = 0;

    /// A large drag is underrated while the flow has yet to gather in a band, so the parameter is marked down for it.
    double assured() const { return parameter - drag * std::min(100 * drag, 4.0); }
  };

  Continuation(Equations& equations, const std::vector<Field>& fields, Effort& effort);

  /// In the step that the equations have begun. `unknowns` go from the start to the last equilibrium, whose own plastic
  /// flow is not yet settled.
  Outcome follow(Unknowns& unknowns, const Plan& plan);

  const std::vector<Station>& stations() const { return stations_; }
  /// The greatest parameter at which there was an equilibrium.
  double greatest() const;
  /// After a collapse: the displacement in a late step with much flow, beside which the elastic part is small.
  const NodalValues& mechanism() const { return mechanism_; }

 private:
  using Trial = PathCorrector::Trial;

  void find_first_guess(Trial& trial);
  Trial extrapolated(const Trial& last, const PathCorrector::Aim& aim) const;
  bool skips_peak(const Trial& trial, const PathCorrector::Aim& aim) const;
  void keep_change(const Trial& from, const Trial& to, double tolerance);
  void add_station(const Trial& trial, const NodalValues& start);
  double parameter_at(double flow) const;
  bool has_levelled_off(double tolerance) const;

  Equations& equations_;
  PathCorrector corrector_;
  std::vector<Station> stations_;
  /// Of the last step.
  Unknowns last_change_;
  double last_gain_ = 0;
  bool has_fallen_ = false;
  NodalValues mechanism_;
  double mechanism_weight_ = 0;
};

}  // namespace talus
