#pragma once

#include <petscksp.h>

#include "solver/preconditioner.hpp"
#include "solver/shells.hpp"

namespace talus {

/// The work that a stage has taken.
struct Effort {
  int steps = 0;
  int rejected_steps = 0;
  int newton_iterations = 0;
  int linear_solves = 0;
  int linear_iterations = 0;
  int jacobians = 0;
};

/// FGMRES on a tangent whose rows are weighted, so that one norm is fair to all fields and to slivers. All calls are
/// collective.
class LinearSolver {
 public:
  /// `is_linear` tells whether the tangent is likely to last, which makes a factorisation pay.
  LinearSolver(const Tangent& tangent, const Layout& layout, bool is_linear, const std::vector<int>& is_tied,
               Effort& effort);

  /// Takes up the tangent's new entries. `weight` is that of the step, or 0.
  void tangent_changed(double weight);

  /// Further factors on the fields' weights, for fields whose norms have no common measure.
  void set_emphasis(const PerField<double>& emphasis);
  const PerField<double>& emphasis() const { return emphasis_; }

  /// Turn residuals into the root of an energy.
  const Unknowns& weights() const { return weights_; }
  const Unknowns& diagonal() const { return diagonal_; }
  /// With the emphasis.
  Mat weighted_tangent() const { return operator_; }

  /// Brings the weighted residual down to `target`, or as far as it goes. Returns whether it got there.
  bool solve(Vec right_side, Vec solution, double target);
  /// The same for a share of the first residual.
  bool reduce(Vec right_side, Vec solution, double reduction);

 private:
  /// For the right side that has been weighted into right_side_.
  bool solve_weighted(Vec solution, double target);
  bool iterate(Vec solution, double target, int most_iterations);
  void rebuild();
  void pack_weights();

  const Tangent& tangent_;
  Layout layout_;
  Effort& effort_;
  /// Whether the field split may hand over to a factorisation when it struggles.
  bool may_factorise_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Unknowns diagonal_;
  Unknowns weights_;
  Unknowns column_scales_;
  PerField<double> emphasis_;
  Owned<Vec> packed_weights_;
  Owned<Vec> right_side_;
  Owned<Vec> unweighted_;
  Owned<Mat> operator_;
  Owned<KSP> krylov_;
  /// Until a solve is slow.
  bool restarts_early_ = false;
  /// Whether the preconditioner is of an earlier tangent, and whether it is still worth trying.
  bool is_stale_ = true;
  bool still_serves_ = false;
  /// The tangents to pass over before trying old factors again, which is ever more while they fail.
  int pause_ = 0;
  int last_pause_ = 0;
};

}  // namespace talus
