#pragma once

#include <petscksp.h>

#include "physics/tangent.hpp"
#include "solver/linear_level.hpp"
#include "solver/patch_smoother.hpp"

namespace talus {

/// Makes a solver one cycle of BoomerAMG, unless PETSc options under its prefix say otherwise.
void use_algebraic_multigrid(KSP solver, double strong_threshold);

/// The preconditioner of the stiffness: the patch smoother on quadratic displacement, and BoomerAMG on linear.
class StiffnessMultigrid {
 public:
  /// For the tangent's elastic stiffness with its present estimates. Collective.
  StiffnessMultigrid(const Tangent& tangent, std::vector<int> is_tied);

  /// Makes a solver one cycle of this. It refers to this object.
  void install(KSP solver);

 private:
  void use_smoother(KSP solver);
  double largest_eigenvalue(Mat stiffness);

  const NodeMatrix& stiffness() const { return estimate_ ? *estimate_ : tangent_.elastic_stiffness(); }

  const Tangent& tangent_;
  std::optional<NodeMatrix> estimate_;
  PatchSmoother smoother_;
  LinearLevel linear_level_;
};

}  // namespace talus
