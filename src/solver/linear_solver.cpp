#include "solver/linear_solver.hpp"

namespace talus {
namespace {

/// With a fresh factorisation, iterations only refine.
constexpr int most_refinements = 10;
constexpr int most_iterations = 400;
/// FGMRES keeps two vectors for each iteration up to its restart, which can be most of a run's memory.
constexpr int short_restart = 16;
constexpr int long_restart = 100;
/// The field split has lost against a factorisation by then.
constexpr int struggling_iterations = 80;

bool may_factorise(const Layout& layout) {
  const Space& space = layout.space();
  const double unknowns = space.ranks().sum(layout.size());
  return space.model().solver.linear == SolverSettings::Linear::automatic &&
         unknowns <= (space.dimension() == 2 ? 1e6 : 1e5);
}

bool starts_direct(const Tangent& tangent, const Layout& layout, bool is_linear) {
  // The matrix of an explicit step is diagonal but for a skin.
  if (layout.has_displacement() && !tangent.has_elastic_stiffness()) return true;
  const Space& space = layout.space();
  const SolverSettings::Linear choice = space.model().solver.linear;
  if (choice != SolverSettings::Linear::automatic) return choice == SolverSettings::Linear::direct;
  if (space.singular_patches().exist() && layout.has_displacement()) return true;
  if (space.model().can_fail() && layout.has_displacement()) return may_factorise(layout);
  // Hundreds of steps, or of the eigensolver's products, share one matrix.
  const bool has_inertia =
      space.model().any_stage(&StageType::Work::motion) || space.model().any_stage(&StageType::Work::modes);
  if (has_inertia && layout.has_displacement()) return may_factorise(layout);
  // Joints that drain are strong in one direction only, which multigrid is poor at.
  if (!space.fractures().is_always_saturated()) return may_factorise(layout);
  return (is_linear || layout.has_transport()) &&
         space.ranks().sum(layout.size()) <= (space.dimension() == 2 ? 2e5 : 3e4);
}

}  // namespace

LinearSolver::LinearSolver(const Tangent& tangent, const Layout& layout, bool is_linear,
                           const std::vector<int>& is_tied, Effort& effort)
    : tangent_(tangent),
      layout_(layout),
      effort_(effort),
      may_factorise_(may_factorise(layout)),
      preconditioner_(starts_direct(tangent, layout, is_linear)
                          ? direct_preconditioner(tangent, layout)
                          : nested_split_preconditioner(tangent, layout, is_tied)),
      packed_weights_(layout.make_vector()),
      right_side_(layout.make_vector()),
      unweighted_(layout.make_vector()) {
  emphasis_.items.fill(1);
  operator_ = shell_matrix(layout.space().ranks(), layout.size(), layout.size(),
                           tangent_product(tangent, layout, layout, packed_weights_));
  check(KSPCreate(layout.space().ranks().comm(), krylov_.fresh()));
  check(KSPSetOperators(krylov_, operator_, operator_));
  check(KSPSetType(krylov_, KSPFGMRES));
  restarts_early_ = is_linear && !preconditioner_->is_factorisation() && !has_options_under("ksp_gmres_restart");
  check(KSPGMRESSetRestart(krylov_, restarts_early_ ? short_restart : long_restart));
  PC weighted = nullptr;
  check(KSPGetPC(krylov_, &weighted));
  // Options without a prefix are for the preconditioner inside this one.
  check(PCSetOptionsPrefix(weighted, "weighted_"));
  set_shell_preconditioner(weighted, "row weights", [this](Vec residual, Vec correction) {
    check(VecPointwiseDivide(unweighted_, residual, packed_weights_));
    preconditioner_->apply(unweighted_, correction);
  });
  if (is_linear && !preconditioner_->is_factorisation()) {
    // While the tangent stays the same, start from the best mix of the last solutions.
    KSPGuess guess = nullptr;
    check(KSPGetGuess(krylov_, &guess));
    check(KSPGuessSetType(guess, KSPGUESSFISCHER));
    check(KSPGuessFischerSetModel(guess, 1, 10));
  }
  check(KSPSetFromOptions(krylov_));
}

void LinearSolver::tangent_changed(double weight) {
  for (const Field field : layout_.fields()) {
    // Water is balanced as a rate; times the step, its product with pressure is an energy like force's with movement.
    const double time = is_scalar(field) && weight > 0 ? weight : 1;
    weights_[field] = column_scales_[field] = diagonal_[field] = tangent_.diagonal(field);
    for (int i = 0; i < layout_.size(field); ++i) {
      const double diagonal = std::max(std::abs(diagonal_[field][i]), 1e-200);
      column_scales_[field][i] = 1 / std::sqrt(time * diagonal);
      weights_[field][i] = time * column_scales_[field][i];
    }
  }
  pack_weights();
  is_stale_ = true;
}

void LinearSolver::set_emphasis(const PerField<double>& emphasis) {
  emphasis_ = emphasis;
  pack_weights();
}

void LinearSolver::pack_weights() {
  const VectorValues<double> packed(packed_weights_);
  for (const Field field : layout_.fields()) {
    for (int i = 0; i < layout_.size(field); ++i)
      packed[layout_.start(field) + i] = emphasis_[field] * weights_[field][i];
  }
  mark_changed(operator_);
}

void LinearSolver::rebuild() {
  preconditioner_->rebuild(weights_, column_scales_);
  is_stale_ = false;
}

bool LinearSolver::iterate(Vec solution, double target, int most) {
  PetscReal relative = 1e-13;
  check(PetscOptionsGetReal(nullptr, nullptr, "-ksp_rtol", &relative, nullptr));
  PetscInt limit = most;
  check(PetscOptionsGetInt(nullptr, nullptr, "-ksp_max_it", &limit, nullptr));
  check(KSPSetTolerances(krylov_, relative, target, 1e10, limit));
  check(KSPSolve(krylov_, right_side_, solution));
  PetscInt iterations = 0;
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check(KSPGetIterationNumber(krylov_, &iterations));
  check(KSPGetConvergedReason(krylov_, &reason));
  effort_.linear_iterations += static_cast<int>(iterations);
  still_serves_ = preconditioner_->is_factorisation() && reason > 0 && iterations <= preconditioner_->worth() / 2;
  return reason > 0;
}

bool LinearSolver::reduce(Vec right_side, Vec solution, double reduction) {
  double norm = 0;
  check(VecPointwiseMult(right_side_, right_side, packed_weights_));
  check(VecNorm(right_side_, NORM_2, &norm));
  return solve_weighted(solution, reduction * norm);
}

bool LinearSolver::solve(Vec right_side, Vec solution, double target) {
  check(VecPointwiseMult(right_side_, right_side, packed_weights_));
  return solve_weighted(solution, target);
}

bool LinearSolver::solve_weighted(Vec solution, double target) {
  ++effort_.linear_solves;
  if (is_stale_ && still_serves_ && --pause_ < 0) {
    const bool served = iterate(solution, target, preconditioner_->worth());
    last_pause_ = pause_ = served ? 0 : std::min(2 * last_pause_ + 2, 16);
    if (served) return true;
  }
  if (is_stale_) rebuild();
  if (restarts_early_) {
    if (iterate(solution, target, 3 * short_restart)) return true;
    restarts_early_ = false;
    check(KSPGMRESSetRestart(krylov_, long_restart));
  }
  if (!preconditioner_->is_factorisation()) {
    if (!may_factorise_) return iterate(solution, target, most_iterations);
    if (iterate(solution, target, struggling_iterations)) return true;

    preconditioner_ = direct_preconditioner(tangent_, layout_);
    rebuild();
  }
  const int most = tangent_.has_operators() ? most_iterations : most_refinements;
  if (iterate(solution, target, most)) return true;
  if (!preconditioner_->take_more_care()) return false;
  rebuild();
  return iterate(solution, target, most);
}

}  // namespace talus
