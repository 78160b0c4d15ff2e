#include "solver/assembled_matrix.hpp"
#include "solver/preconditioner.hpp"
#include "solver/shells.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

constexpr int least_worth = 6;
constexpr int plain_worth = 12;
/// A factorisation does about this many in the time that a solve takes for each entry of the factors.
constexpr double operations_per_read = 25;

struct LinkEntry {
  int link;
  PetscInt index;
  double weight;
};

/// On a small system MUMPS solves three times slower than PETSc's own factors do. Those do not pivot and take longer to
/// make, so they are for tangents that are mild and kept for many solves.
bool suits_plain_factors(const Layout& layout) {
  const Case& model = layout.space().model();
  return layout.space().ranks().size() == 1 && model.dimension() == 2 && layout.size() <= 20000 &&
         layout.has_transport() && !model.can_fail() && !model.gas && !has_options_under("mat_mumps_");
}

class Direct : public Preconditioner {
 public:
  Direct(const Tangent& tangent, const Layout& layout)
      : tangent_(tangent),
        layout_(layout),
        indices_(layout.global_indices()),
        matrix_(layout.space().ranks(), layout.size(), 1),
        row_scales_(layout.make_vector()),
        column_scales_(layout.make_vector()),
        pivots_(!suits_plain_factors(layout)) {}

  bool is_factorisation() const override { return true; }

  int worth() const override { return pivots_ ? worth_ : plain_worth; }

  bool take_more_care() override {
    if (pivots_) return false;
    factorised_ = nullptr;
    return pivots_ = true;
  }

  void rebuild(const Unknowns& row_scales, const Unknowns& column_scales) override {
    layout_.pack(row_scales, VectorValues<double>(row_scales_).data());
    layout_.pack(column_scales, VectorValues<double>(column_scales_).data());
    sum_stiffness();
    gather_links();
    Mat matrix = matrix_.assemble([this](const AssembledMatrix::Add& add) { list_blocks(add); });
    check(MatDiagonalScale(matrix, row_scales_, column_scales_));
    if (matrix != factorised_) start_afresh(matrix);
    // Pivots that MUMPS has to put off take room that it cannot foresee.
    while (factorise() == PC_FACTOR_OUTMEMORY && spare_percent_ < 2000) {
      spare_percent_ *= 3;
      start_afresh(matrix);
    }
    if (factorised_ != nullptr) weigh_factors();
  }

  void apply(Vec residual, Vec correction) override {
    if (factorised_ == nullptr) return check(VecSet(correction, std::numeric_limits<double>::quiet_NaN()));
    check(VecPointwiseMult(residual, residual, row_scales_));
    check(PCApply(factors_, residual, correction));
    check(VecPointwiseMult(correction, correction, column_scales_));
  }

 private:
  /// The parts of an inelastic stiffness are summed first, so that its entries keep their places as yield spreads.
  void sum_stiffness() {
    const Space& space = layout_.space();
    if (!space.model().is_inelastic() || layout_.fields().front() != displacement) return;
    if (!stiffness_) stiffness_.emplace(space.nodes(displacement).local(), space.dimension(), space.dimension());
    NodeMatrix& sum = *stiffness_;
    sum.clear();
    tangent_.for_each_block(displacement, displacement, false,
                            [&sum](int row, int column, const double* block) { sum.add(row, column, block); });
  }

  void gather_links() {
    const Space& space = layout_.space();
    link_entries_.clear();
    if (tangent_.links().empty()) return;
    for (int link = 0; link < std::ssize(tangent_.links()); ++link) {
      const auto& [stiffness, weights, field] = tangent_.links()[link];
      const int width = space.width(field);
      for (const auto& [index, weight] : weights) {
        if (layout_.has(field)) link_entries_.push_back({link, indices_[field][index / width] + index % width, weight});
      }
    }
    link_entries_ = space.ranks().gather(link_entries_);
  }

  void list_blocks(const AssembledMatrix::Add& add) const {
    for (const Field rows : layout_.fields()) {
      for (const Field columns : layout_.fields()) {
        const int height = layout_.space().width(rows);
        const int width = layout_.space().width(columns);
        const auto visit = [&](int row, int column, const double* block) {
          add(indices_[rows][row], indices_[columns][column], height, width, block);
        };
        if (stiffness_ && rows == displacement && columns == displacement) {
          stiffness_->for_each_block(visit);
        } else {
          tangent_.for_each_block(rows, columns, false, visit);
        }
      }
    }
    for (const LinkEntry& row : link_entries_) {
      for (const LinkEntry& column : link_entries_) {
        const double entry = tangent_.links()[row.link].stiffness * row.weight * column.weight;
        if (row.link == column.link) add(row.index, column.index, 1, 1, &entry);
      }
    }
  }

  void use_mumps() {
    check(PCFactorSetMatSolverType(factors_, MATSOLVERMUMPS));
    check(PCFactorSetUpMatSolverType(factors_));
    Mat factor = nullptr;
    check(PCFactorGetMatrix(factors_, &factor));
    constexpr int spare_room = 14;
    check(MatMumpsSetIcntl(factor, spare_room, spare_percent_));
    // The matrix comes scaled.
    constexpr int scaling = 8;
    check(MatMumpsSetIcntl(factor, scaling, 0));
    // The default ordering takes a time that grows with the square of the number of unconnected unknowns.
    constexpr int ordering = 7;
    constexpr int least_fill = 2;
    const auto is_tight = [](const Material& material) { return !material.has_pore_water; };
    if (!layout_.has_displacement() && std::ranges::any_of(layout_.space().model().materials, is_tight))
      check(MatMumpsSetIcntl(factor, ordering, least_fill));
  }

  void start_afresh(Mat matrix) {
    check(PCCreate(layout_.space().ranks().comm(), factors_.fresh()));
    check(PCSetOperators(factors_, matrix, matrix));
    check(PCSetType(factors_, PCLU));
    if (pivots_) {
      use_mumps();
    } else {
      check(PCFactorSetMatOrderingType(factors_, MATORDERINGAMD));
    }
    check(PCSetFromOptions(factors_));
    factorised_ = matrix;
  }

  void weigh_factors() {
    constexpr int operations = 3;
    constexpr int entries = 29;
    Mat factor = nullptr;
    check(PCFactorGetMatrix(factors_, &factor));
    MatSolverType solver = nullptr;
    check(MatFactorGetSolverType(factor, &solver));
    if (std::string_view(solver) != MATSOLVERMUMPS) return;
    PetscReal work = 0;
    PetscInt size = 0;
    check(MatMumpsGetRinfog(factor, operations, &work));
    check(MatMumpsGetInfog(factor, entries, &size));
    // MUMPS counts many entries in negative millions.
    const double count = size < 0 ? -1e6 * static_cast<double>(size) : static_cast<double>(size) + 1;
    worth_ = static_cast<int>(std::clamp(work / count / operations_per_read, 1.0 * least_worth, 40.0));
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
  std::optional<NodeMatrix> stiffness_;
  /// On the root.
  std::vector<LinkEntry> link_entries_;
  AssembledMatrix matrix_;
  Owned<Vec> row_scales_;
  Owned<Vec> column_scales_;
  bool pivots_;
  Owned<PC> factors_;
  /// Null if the factors are of no use.
  Mat factorised_ = nullptr;
  int spare_percent_ = 50;
  int worth_ = least_worth;
};

}  // namespace

std::unique_ptr<Preconditioner> direct_preconditioner(const Tangent& tangent, const Layout& layout) {
  return std::make_unique<Direct>(tangent, layout);
}

}  // namespace talus
