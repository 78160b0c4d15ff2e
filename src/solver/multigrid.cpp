#include "solver/multigrid.hpp"

#include <fmt/format.h>

#include "solver/shells.hpp"

namespace talus {
namespace {

constexpr int quadratic_sweeps = 2;
/// A linear level has a fifteenth of the entries.
constexpr int linear_sweeps = 4;
/// A level with no more nodes than either of these is left to BoomerAMG.
constexpr int few_nodes = 200;
constexpr int few_nodes_per_rank = 20;
/// Larger cells pay only if they leave at most this share of the nodes.
constexpr double greatest_coarse_share = 0.6;
/// In flatter cells, smoothing node by node leaves errors that only algebraic coarsening follows.
constexpr double greatest_aspect = 2.5;

std::string option_prefix(KSP solver) {
  const char* prefix = nullptr;
  check(KSPGetOptionsPrefix(solver, &prefix));
  return prefix != nullptr ? prefix : "";
}

PC preconditioner_of(KSP solver) {
  PC preconditioner = nullptr;
  check(KSPGetPC(solver, &preconditioner));
  return preconditioner;
}

/// It marks the elements that differ from elastic ground.
NodeMatrix estimated_stiffness(const Tangent& tangent, std::vector<int>& is_irregular) {
  if (tangent.stiffness_estimates().empty()) return tangent.elastic_stiffness();
  const Space& space = tangent.space();
  NodeMatrix sum(space.nodes(Field::displacement).local(), space.dimension(), space.dimension());
  sum.add_packed(tangent.elastic_stiffness());
  for (const auto& estimate : tangent.stiffness_estimates()) estimate(sum, is_irregular);
  sum.pack();
  space.cover().element_halo.update(is_irregular);
  return sum;
}

bool has_even_grid(const Case& model) {
  const auto [least, greatest] = std::ranges::minmax(std::span(model.cover.size.components).first(model.dimension()));
  return !model.cover.mesh && greatest <= greatest_aspect * least;
}

}  // namespace

void use_algebraic_multigrid(KSP solver, double strong_threshold) {
  const std::string prefix = fmt::format("-{}pc_hypre_boomeramg_", option_prefix(solver));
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

StiffnessMultigrid::Level::Level(const Ranks& ranks, const PackedRows& stiffness, Coarsening to_coarse,
                                 std::optional<VertexPatches> patches)
    : coarsening(std::move(to_coarse)),
      coarse_stiffness(coarsening.coarsened(stiffness)),
      smoother(ranks, coarsening.fine(), stiffness, std::move(patches)),
      solution(coarsening.fine().zeros()),
      coarse_forces(coarsening.coarse().zeros()) {}

StiffnessMultigrid::StiffnessMultigrid(const Tangent& tangent, std::vector<int> is_tied)
    : space_(tangent.space()), stiffness_(estimated_stiffness(tangent, is_tied)) {
  const Ranks& ranks = space_.ranks();
  levels_.emplace_back(ranks, stiffness_.packed(), Coarsening::to_linear(space_),
                       vertex_patches(space_, stiffness_.packed(), is_tied));
  if (!has_even_grid(space_.model())) return;
  LevelGrid grid = LevelGrid::of_cover(space_, is_tied);
  for (double nodes = ranks.sum(grid.nodes.owned); nodes > std::max(few_nodes, few_nodes_per_rank * ranks.size());) {
    Coarsening larger = Coarsening::to_larger_cells(ranks, grid);
    const double before = std::exchange(nodes, ranks.sum(grid.nodes.owned));
    if (nodes > greatest_coarse_share * before) return;
    levels_.emplace_back(ranks, levels_.back().coarse_stiffness, std::move(larger), std::nullopt);
  }
}

NodalValues& StiffnessMultigrid::cycle(std::size_t depth, std::span<const double> forces) {
  if (depth == levels_.size()) {
    solve_with(coarsest_, forces, coarsest_solution_);
    return coarsest_solution_;
  }
  Level& level = levels_[depth];
  level.coarsening.restrict(forces, level.coarse_forces);
  level.coarsening.interpolate(cycle(depth + 1, level.coarse_forces), level.solution);
  if (depth == 0 && users_smoother_ != nullptr) {
    solve_with(users_smoother_, forces, level.solution);
  } else {
    level.smoother.smooth(depth == 0 ? quadratic_sweeps : linear_sweeps, forces, level.solution);
  }
  return level.solution;
}

void StiffnessMultigrid::set_up_coarsest(const std::string& prefix) {
  const LevelNodes& nodes = levels_.back().coarsening.coarse();
  const Owned<Mat> matrix = assembled(space_.ranks(), nodes, levels_.back().coarse_stiffness);
  levels_.back().coarse_stiffness = {};
  coarsest_solution_ = nodes.zeros();
  check(KSPCreate(space_.ranks().comm(), coarsest_.fresh()));
  check(KSPSetOptionsPrefix(coarsest_, prefix.c_str()));
  check(KSPSetOperators(coarsest_, matrix, matrix));
  use_algebraic_multigrid(coarsest_, 0.5);
}

void StiffnessMultigrid::set_up_users_smoother(const std::string& prefix, Mat stiffness) {
  if (!has_options_under(prefix)) return;
  check(KSPCreate(space_.ranks().comm(), users_smoother_.fresh()));
  check(KSPSetOptionsPrefix(users_smoother_, prefix.c_str()));
  check(KSPSetOperators(users_smoother_, stiffness, stiffness));
  check(KSPSetType(users_smoother_, KSPCHEBYSHEV));
  check(KSPSetNormType(users_smoother_, KSP_NORM_NONE));
  check(KSPSetConvergenceTest(users_smoother_, KSPConvergedSkip, nullptr, nullptr));
  check(KSPSetInitialGuessNonzero(users_smoother_, PETSC_TRUE));
  check(KSPSetTolerances(users_smoother_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 2));
  set_shell_preconditioner(preconditioner_of(users_smoother_), "vertex patches", [this](Vec forces, Vec solution) {
    levels_.front().smoother.solve_locally(VectorValues<const double>(forces), VectorValues<double>(solution));
  });
  check(KSPSetFromOptions(users_smoother_));
}

void StiffnessMultigrid::install(KSP solver) {
  const LevelNodes& nodes = levels_.front().coarsening.fine();
  const auto multiply = [this, &nodes](std::span<const double> x, std::span<double> y) {
    NodalValues in = nodes.zeros();
    NodalValues out = in;
    std::ranges::copy(x, in.begin());
    nodes.halo->update(in, nodes.width);
    stiffness_.multiply_add(in.data(), out.data());
    nodes.halo->accumulate(out, nodes.width);
    std::copy_n(out.begin(), y.size(), y.begin());
  };
  const auto size = static_cast<int>(nodes.owned_values());
  const Owned<Mat> stiffness = shell_matrix(space_.ranks(), size, size, multiply);
  set_up_coarsest(option_prefix(solver) + "mg_coarse_");
  set_up_users_smoother(option_prefix(solver) + "mg_levels_", stiffness);
  check(KSPSetOperators(solver, stiffness, stiffness));
  check(KSPSetType(solver, KSPPREONLY));
  set_shell_preconditioner(preconditioner_of(solver), "multigrid on the stiffness", [this](Vec forces, Vec solution) {
    const VectorValues<double> values(solution);
    std::copy_n(cycle(0, VectorValues<const double>(forces)).begin(), values.size(), values.begin());
  });
  check(KSPSetFromOptions(solver));
}

}  // namespace talus
