#include "solver/multigrid.hpp"
#include "solver/preconditioner.hpp"
#include "solver/shells.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;

/// Of one cycle for an inelastic stiffness. Building it costs about a third as much.
constexpr int most_applications = 60;

class FieldSplit : public Preconditioner {
 public:
  FieldSplit(const Tangent& tangent, const Layout& layout, const std::vector<int>& is_tied)
      : tangent_(tangent),
        space_(layout.space()),
        fields_(layout.fields()),
        is_tied_(is_tied),
        pressure_indices_(Layout(space_, {pressure}).global_indices()[pressure]),
        schur_(space_.ranks(), space_.nodes(pressure).owned(), 1) {}

  bool is_factorisation() const override { return false; }

  /// The stiffness's cycle is dear, and is built again only when yield has worn it out.
  void rebuild(const Unknowns& /*row_scales*/, const Unknowns& /*column_scales*/) override {
    const bool is_worn = !tangent_.stiffness_estimates().empty() && applications_ > most_applications;
    if (fields_.front() == displacement && (!multigrid_ || is_worn)) {
      single_ = {};
      split_ = {};
      multigrid_.emplace(tangent_, is_tied_);
      applications_ = 0;
    }
    Mat schur = fields_.back() == pressure ? assemble_schur() : nullptr;
    if (fields_.size() == 1) return rebuild_single(schur);
    if (split_ == nullptr) return build_split(schur);
    check(PCFieldSplitSetSchurPre(split_, PC_FIELDSPLIT_SCHUR_PRE_USER, schur));
    if (pressure_solver_ != nullptr) check(KSPSetOperators(pressure_solver_, schur, schur));
  }

  void apply(Vec residual, Vec correction) override {
    ++applications_;
    check(split_ != nullptr ? PCApply(split_, residual, correction) : KSPSolve(single_, residual, correction));
  }

 private:
  Owned<Mat> block(Field row, Field column) const {
    const Layout rows(space_, {row});
    const Layout columns(space_, {column});
    return shell_matrix(space_.ranks(), rows.size(), columns.size(), tangent_product(tangent_, rows, columns));
  }

  Mat assemble_schur() {
    return schur_.assemble([this](const AssembledMatrix::Add& add) {
      tangent_.for_each_block(pressure, pressure, true, [&](int row, int column, const double* entry) {
        add(pressure_indices_[row], pressure_indices_[column], 1, 1, entry);
      });
    });
  }

  void install(KSP solver, Field field) {
    if (field == displacement && multigrid_) return multigrid_->install(solver);
    use_algebraic_multigrid(solver, 0.25);
  }

  void rebuild_single(Mat schur) {
    if (single_ != nullptr) return check(schur != nullptr ? KSPSetOperators(single_, schur, schur) : 0);
    check(KSPCreate(space_.ranks().comm(), single_.fresh()));
    check(KSPSetOptionsPrefix(single_, schur != nullptr ? "fieldsplit_p_" : "fieldsplit_u_"));
    if (schur != nullptr) check(KSPSetOperators(single_, schur, schur));
    install(single_, fields_.front());
  }

  void build_split(Mat schur) {
    const std::array owned{block(displacement, displacement), block(displacement, pressure),
                           block(pressure, displacement), block(pressure, pressure)};
    const std::array<Mat, 4> blocks{owned[0], owned[1], owned[2], owned[3]};
    Owned<Mat> system;
    check(MatCreateNest(space_.ranks().comm(), 2, nullptr, 2, nullptr, blocks.data(), system.fresh()));
    std::array<IS, 2> parts{};
    check(MatNestGetISs(system, parts.data(), nullptr));
    check(PCCreate(space_.ranks().comm(), split_.fresh()));
    check(PCSetOperators(split_, system, system));
    check(PCSetType(split_, PCFIELDSPLIT));
    check(PCFieldSplitSetIS(split_, "u", parts[0]));
    check(PCFieldSplitSetIS(split_, "p", parts[1]));
    check(PCFieldSplitSetType(split_, PC_COMPOSITE_SCHUR));
    check(PCFieldSplitSetSchurFactType(split_, PC_FIELDSPLIT_SCHUR_FACT_UPPER));
    check(PCFieldSplitSetSchurPre(split_, PC_FIELDSPLIT_SCHUR_PRE_USER, schur));
    check(PCSetFromOptions(split_));
    check(PCSetUp(split_));
    PetscBool is_split = PETSC_FALSE;
    check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(static_cast<PC>(split_)), PCFIELDSPLIT, &is_split));
    if (is_split == PETSC_FALSE) return;
    KSP* found = nullptr;
    check(PCFieldSplitGetSubKSP(split_, nullptr, &found));
    KSP displacement_solver = found[0];
    pressure_solver_ = found[1];
    check(PetscFree(found));
    install(displacement_solver, displacement);
    check(KSPSetOperators(pressure_solver_, schur, schur));
    install(pressure_solver_, pressure);
  }

  const Tangent& tangent_;
  const Space& space_;
  std::vector<Field> fields_;
  const std::vector<int>& is_tied_;
  std::vector<PetscInt> pressure_indices_;
  AssembledMatrix schur_;
  std::optional<StiffnessMultigrid> multigrid_;
  int applications_ = 0;
  /// One of these two is used: for one field, or for both.
  Owned<KSP> single_;
  Owned<PC> split_;
  KSP pressure_solver_ = nullptr;
};

}  // namespace

std::unique_ptr<Preconditioner> field_split_preconditioner(const Tangent& tangent, const Layout& layout,
                                                           const std::vector<int>& is_tied) {
  return std::make_unique<FieldSplit>(tangent, layout, is_tied);
}

}  // namespace talus
