#include "solver/blocks/block_matrix.hpp"

#include <petscksp.h>

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// On several ranks each makes the whole of such factors, which saves the messages of MUMPS.
double most_plain_unknowns(const Space& space) {
  return (space.dimension() == 2 ? 20000 : 2000) / std::sqrt(space.ranks().size());
}

}  // namespace

BlockMatrix::BlockMatrix(const Space& space)
    : space_(space),
      layout_(space, {displacement}),
      indices_(layout_.global_indices()[displacement]),
      ground_(space.nodes(displacement).local(), space.dimension(), space.dimension()),
      scales_(layout_.make_vector()),
      right_side_(layout_.make_vector()),
      solution_(layout_.make_vector()),
      uses_mumps_(space.ranks().sum(layout_.size()) > most_plain_unknowns(space)) {}

bool BlockMatrix::factorise(Touches& touches) {
  const int width = space_.dimension();
  const NodeMatrix& contacts = touches.stiffness();
  const std::vector<PetscInt> indices =
      touches.extended(std::vector(indices_.begin(), indices_.begin() + space_.nodes(displacement).owned()), 1);
  std::vector<PetscInt> places;
  contacts.for_each_block([&](int row, int column, const double*) {
    places.insert(places.end(), {indices[row], indices[column]});
  });
  if (space_.ranks().any(!matrix_ || places != contact_places_)) matrix_.emplace(space_.ranks(), layout_.size(), width);
  contact_places_ = std::move(places);
  Mat matrix = matrix_->assemble([&](const AssembledMatrix::Add& add) {
    ground_.for_each_block(
        [&](int row, int column, const double* block) { add(indices_[row], indices_[column], width, width, block); });
    contacts.for_each_block(
        [&](int row, int column, const double* block) { add(indices[row], indices[column], width, width, block); });
  });
  check(MatGetDiagonal(matrix, scales_));
  check(VecSqrtAbs(scales_));
  check(VecReciprocal(scales_));
  check(MatDiagonalScale(matrix, scales_, scales_));
  if (matrix != factorised_) start_afresh(matrix);
  for (;;) {
    const PCFailedReason reason = try_factors();
    if (reason == PC_NOERROR) return true;
    if (!uses_mumps_) {
      uses_mumps_ = true;
    } else if (reason == PC_FACTOR_OUTMEMORY && spare_percent_ < 2000) {
      spare_percent_ *= 3;
    } else {
      factorised_ = nullptr;
      return false;
    }
    start_afresh(matrix);
  }
}

void BlockMatrix::start_afresh(Mat matrix) {
  check(PCCreate(space_.ranks().comm(), factors_.fresh()));
  check(PCSetOperators(factors_, matrix, matrix));
  factorised_ = matrix;
  PC own = factors_;
  if (!uses_mumps_ && space_.ranks().size() > 1) {
    check(PCSetType(factors_, PCREDUNDANT));
    KSP inner = nullptr;
    check(PCRedundantGetKSP(factors_, &inner));
    check(KSPGetPC(inner, &own));
  }
  check(PCSetType(own, PCLU));
  if (!uses_mumps_) return check(PCFactorSetMatOrderingType(own, MATORDERINGAMD));
  check(PCFactorSetMatSolverType(factors_, MATSOLVERMUMPS));
  check(PCFactorSetUpMatSolverType(factors_));
  Mat factor = nullptr;
  check(PCFactorGetMatrix(factors_, &factor));
  constexpr int spare_room = 14;
  constexpr int scaling = 8;
  check(MatMumpsSetIcntl(factor, spare_room, spare_percent_));
  check(MatMumpsSetIcntl(factor, scaling, 0));
}

PCFailedReason BlockMatrix::try_factors() {
  check(PCSetUp(factors_));
  PCFailedReason reason = PC_NOERROR;
  check(PCGetFailedReasonRank(factors_, &reason));
  return static_cast<PCFailedReason>(space_.ranks().max(reason));
}

NodalValues BlockMatrix::solve(const NodalValues& forces) {
  std::copy_n(forces.begin(), layout_.size(), VectorValues<double>(right_side_).data());
  check(VecPointwiseMult(right_side_, right_side_, scales_));
  check(PCApply(factors_, right_side_, solution_));
  check(VecPointwiseMult(solution_, solution_, scales_));
  Unknowns found;
  layout_.unpack(VectorValues<const double>(solution_).data(), found);
  return std::move(found[displacement]);
}

double BlockMatrix::size_of(const NodalValues& forces) const {
  const VectorValues<const double> scales(scales_);
  double sum = 0;
  for (std::size_t i = 0; i < scales.size(); ++i) sum += std::pow(scales[i] * forces[i], 2);
  return std::sqrt(space_.ranks().sum(sum));
}

}  // namespace talus
