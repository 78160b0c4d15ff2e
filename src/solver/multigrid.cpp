#include "solver/multigrid.hpp"

#include <random>

#include "solver/shells.hpp"

namespace talus {
namespace {

std::string option_prefix(KSP solver) {
  const char* prefix = nullptr;
  check(KSPGetOptionsPrefix(solver, &prefix));
  return std::string("-") + (prefix != nullptr ? prefix : "");
}

PC preconditioner_of(KSP solver) {
  PC preconditioner = nullptr;
  check(KSPGetPC(solver, &preconditioner));
  return preconditioner;
}

/// Empty for elastic ground. It marks the elements that differ from that.
std::optional<NodeMatrix> estimated_stiffness(const Tangent& tangent, std::vector<int>& is_irregular) {
  if (tangent.stiffness_estimates().empty()) return {};
  const Space& space = tangent.space();
  NodeMatrix sum(space.nodes(Field::displacement).local(), space.dimension(), space.dimension());
  sum.add(tangent.elastic_stiffness());
  for (const auto& estimate : tangent.stiffness_estimates()) estimate(sum, is_irregular);
  sum.pack();
  space.cover().element_halo.update(is_irregular);
  return sum;
}

Owned<Mat> operator_of(const Space& space, const NodeMatrix& stiffness) {
  const Numbering& nodes = space.nodes(Field::displacement);
  const int width = space.dimension();
  const auto multiply = [&nodes, &stiffness, width, in = space.zeros(Field::displacement), out = NodalValues()](
                            std::span<const double> x, std::span<double> y) mutable {
    std::ranges::copy(x, in.begin());
    nodes.halo().update(in, width);
    out.assign(in.size(), 0);
    stiffness.multiply_add(in.data(), out.data());
    nodes.halo().accumulate(out, width);
    std::copy_n(out.begin(), y.size(), y.begin());
  };
  return shell_matrix(space.ranks(), nodes.owned() * width, nodes.owned() * width, multiply);
}

}  // namespace

void use_algebraic_multigrid(KSP solver, double strong_threshold) {
  const std::string prefix = option_prefix(solver) + "pc_hypre_boomeramg_";
  default_option(prefix + "strong_threshold", std::to_string(strong_threshold));
  default_option(prefix + "coarsen_type", "HMIS");
  default_option(prefix + "interp_type", "ext+i");
  default_option(prefix + "P_max", "4");
  default_option(prefix + "no_CF", "true");
  // The plain kind of Gauss-Seidel diverges between ranks.
  default_option(prefix + "relax_type_down", "l1-Gauss-Seidel");
  default_option(prefix + "relax_type_up", "backward-l1-Gauss-Seidel");
  check(KSPSetType(solver, KSPPREONLY));
  check(PCSetType(preconditioner_of(solver), PCHYPRE));
  check(KSPSetFromOptions(solver));
}

StiffnessMultigrid::StiffnessMultigrid(const Tangent& tangent, std::vector<int> is_tied)
    : tangent_(tangent),
      estimate_(estimated_stiffness(tangent, is_tied)),
      smoother_(tangent.space(), stiffness(), is_tied),
      linear_level_(tangent.space()) {}

void StiffnessMultigrid::use_smoother(KSP solver) {
  set_shell_preconditioner(preconditioner_of(solver), "vertex patches", [this](Vec residual, Vec correction) {
    smoother_.apply(VectorValues<const double>(residual), VectorValues<double>(correction));
  });
}

/// Of the smoothed stiffness, by Lanczos' method. The noise is scaled so that soft and stiff parts both show.
double StiffnessMultigrid::largest_eigenvalue(Mat stiffness) {
  const Layout layout(tangent_.space(), {Field::displacement});
  const Owned<Vec> noise = layout.make_vector();
  const Owned<Vec> solution = layout.make_vector();
  {
    const NodalValues diagonal = tangent_.diagonal(Field::displacement);
    std::minstd_rand random(tangent_.space().ranks().rank() + 1);
    std::uniform_real_distribution<double> uniform(-1, 1);
    const VectorValues<double> values(noise);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = diagonal[i] > 0 ? uniform(random) * std::sqrt(diagonal[i]) : 0;
  }
  Owned<KSP> lanczos;
  check(KSPCreate(tangent_.space().ranks().comm(), lanczos.fresh()));
  check(KSPSetOperators(lanczos, stiffness, stiffness));
  check(KSPSetType(lanczos, KSPCG));
  check(KSPSetNormType(lanczos, KSP_NORM_NONE));
  check(KSPSetTolerances(lanczos, 0, 0, PETSC_DEFAULT, 10));
  check(KSPSetComputeSingularValues(lanczos, PETSC_TRUE));
  use_smoother(lanczos);
  check(KSPSolve(lanczos, noise, solution));
  double largest = 0;
  double least = 0;
  check(KSPComputeExtremeSingularValues(lanczos, &largest, &least));
  return largest;
}

void StiffnessMultigrid::install(KSP solver) {
  PC cycle = preconditioner_of(solver);
  const Owned<Mat> stiffness = operator_of(tangent_.space(), this->stiffness());
  check(KSPSetOperators(solver, stiffness, stiffness));
  check(KSPSetType(solver, KSPPREONLY));
  check(PCSetType(cycle, PCMG));
  check(PCMGSetLevels(cycle, 2, nullptr));
  check(PCMGSetInterpolation(cycle, 1, linear_level_.interpolation()));

  KSP smoothing = nullptr;
  check(PCMGGetSmoother(cycle, 1, &smoothing));
  check(KSPSetOperators(smoothing, stiffness, stiffness));
  check(KSPSetType(smoothing, KSPCHEBYSHEV));
  check(KSPSetTolerances(smoothing, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1));
  const double largest = largest_eigenvalue(stiffness);
  check(KSPChebyshevSetEigenvalues(smoothing, 1.1 * largest, 0.1 * largest));
  use_smoother(smoothing);

  KSP coarse = nullptr;
  check(PCMGGetCoarseSolve(cycle, &coarse));
  Mat linear = linear_level_.stiffness(this->stiffness());
  check(KSPSetOperators(coarse, linear, linear));
  use_algebraic_multigrid(coarse, 0.5);
  check(KSPSetFromOptions(solver));
}

}  // namespace talus
