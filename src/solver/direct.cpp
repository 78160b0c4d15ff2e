#include "solver/assembled_matrix.hpp"
#include "solver/preconditioner.hpp"
#include "solver/shells.hpp"

namespace talus {
namespace {

class Direct : public Preconditioner {
 public:
  Direct(const Tangent& tangent, const Layout& layout)
      : tangent_(tangent),
        layout_(layout),
        indices_(layout.global_indices()),
        matrix_(layout.space().ranks(), layout.size(), 1),
        row_scales_(layout.make_vector()),
        column_scales_(layout.make_vector()) {}

  bool is_factorisation() const override { return true; }

  void rebuild(const Unknowns& row_scales, const Unknowns& column_scales) override {
    layout_.pack(row_scales, VectorValues<double>(row_scales_).data());
    layout_.pack(column_scales, VectorValues<double>(column_scales_).data());
    Mat matrix = matrix_.assemble([this](const AssembledMatrix::Add& add) { list_blocks(add); });
    check(MatDiagonalScale(matrix, row_scales_, column_scales_));
    if (matrix != factorised_) start_afresh(matrix);
    // Pivots that MUMPS has to put off take room that it cannot foresee.
    while (factorise() == PC_FACTOR_OUTMEMORY && spare_percent_ < 2000) {
      spare_percent_ *= 3;
      start_afresh(matrix);
    }
  }

  void apply(Vec residual, Vec correction) override {
    if (factorised_ == nullptr) return check(VecSet(correction, std::numeric_limits<double>::quiet_NaN()));
    check(VecPointwiseMult(residual, residual, row_scales_));
    check(PCApply(factors_, residual, correction));
    check(VecPointwiseMult(correction, correction, column_scales_));
  }

 private:
  void list_blocks(const AssembledMatrix::Add& add) const {
    for (const Field rows : layout_.fields()) {
      for (const Field columns : layout_.fields()) {
        const int height = layout_.space().width(rows);
        const int width = layout_.space().width(columns);
        tangent_.for_each_block(rows, columns, false, [&](int row, int column, const double* block) {
          add(indices_[rows][row], indices_[columns][column], height, width, block);
        });
      }
    }
  }

  void start_afresh(Mat matrix) {
    check(PCCreate(layout_.space().ranks().comm(), factors_.fresh()));
    check(PCSetOperators(factors_, matrix, matrix));
    check(PCSetType(factors_, PCLU));
    check(PCFactorSetMatSolverType(factors_, MATSOLVERMUMPS));
    check(PCFactorSetUpMatSolverType(factors_));
    Mat factor = nullptr;
    check(PCFactorGetMatrix(factors_, &factor));
    constexpr int spare_room = 14;
    check(MatMumpsSetIcntl(factor, spare_room, spare_percent_));
    check(PCSetFromOptions(factors_));
    factorised_ = matrix;
  }

  PCFailedReason factorise() {
    check(PCSetUp(factors_));
    PCFailedReason reason = PC_NOERROR;
    check(PCGetFailedReasonRank(factors_, &reason));
    reason = static_cast<PCFailedReason>(layout_.space().ranks().max(reason));
    if (reason != PC_NOERROR) factorised_ = nullptr;
    return reason;
  }

  const Tangent& tangent_;
  Layout layout_;
  PerField<std::vector<PetscInt>> indices_;
  AssembledMatrix matrix_;
  Owned<Vec> row_scales_;
  Owned<Vec> column_scales_;
  Owned<PC> factors_;
  /// Null if the factors are of no use.
  Mat factorised_ = nullptr;
  int spare_percent_ = 50;
};

}  // namespace

std::unique_ptr<Preconditioner> direct_preconditioner(const Tangent& tangent, const Layout& layout) {
  return std::make_unique<Direct>(tangent, layout);
}

}  // namespace talus
