#include "solver/newton.hpp"

#include "solver/diagnosis.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;
constexpr int iterations_after_break = 25;
/// What a new tangent and its preconditioner cost, in iterations.
constexpr int iterations_per_tangent = 4;

Newton& newton_of(void* context) { return *static_cast<Newton*>(context); }

}  // namespace

Newton::Newton(Equations& equations, const std::vector<Field>& fields, Effort& effort)
    : equations_(equations),
      layout_(equations.space(), fields),
      effort_(effort),
      restraint_(equations.space(), fields),
      is_inelastic_(equations.space().model().is_inelastic() && fields.front() == displacement),
      has_contact_(is_inelastic_ && equations.space().model().has_contact()),
      has_draining_(!equations.space().fractures().is_always_saturated() && layout_.has(Field::fracture_pressure)),
      dries_(!equations.space().model().is_always_saturated() && layout_.has(pressure)),
      keeps_tangents_(layout_.has_transport() && !has_draining_ && !layout_.has(Field::gas_pressure) &&
                      !(is_inelastic_ && equations.space().model().can_fail())),
      solution_(layout_.make_vector()),
      residual_(layout_.make_vector()),
      first_residual_(layout_.make_vector()),
      scratch_(layout_.make_vector()),
      product_(layout_.make_vector()) {
  const Ranks& ranks = equations.space().ranks();
  check(SNESCreate(ranks.comm(), snes_.fresh()));
  const auto function = [](SNES, Vec x, Vec f, void* self) { return guarded([&] { newton_of(self).evaluate(x, f); }); };
  check(SNESSetFunction(snes_, residual_, function, this));
  // The convergence test needs the tangent for its norms, and so has brought it up to date already.
  jacobian_ =
      shell_matrix(ranks, layout_.size(), layout_.size(), [this](std::span<const double> x, std::span<double> y) {
        tangent_product(equations_.tangent(*unknowns_, layout_.fields()), layout_, layout_)(x, y);
      });
  check(SNESSetJacobian(
      snes_, jacobian_, jacobian_, [](SNES, Vec, Mat, Mat, void*) { return PetscErrorCode{}; }, nullptr));
  const auto test = [](SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal, SNESConvergedReason* reason,
                       void* self) {
    return guarded([&] { *reason = newton_of(self).judge(static_cast<int>(iteration)); });
  };
  check(SNESSetConvergenceTest(snes_, test, this, nullptr));
  check(SNESSetTolerances(snes_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1000, PETSC_DEFAULT));

  KSP outer = nullptr;
  PC inverse = nullptr;
  check(SNESGetKSP(snes_, &outer));
  check(KSPSetOptionsPrefix(outer, "newton_"));
  check(KSPSetType(outer, KSPPREONLY));
  check(KSPGetPC(outer, &inverse));
  set_shell_preconditioner(inverse, "weighted FGMRES", [this](Vec f, Vec step) { find_step(f, step); });

  SNESLineSearch search = nullptr;
  check(SNESGetLineSearch(snes_, &search));
  check(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  const auto step = [](SNESLineSearch own, void* self) { return guarded([&] { newton_of(self).take_step(own); }); };
  check(SNESLineSearchShellSetUserFunc(search, step, this));
  check(SNESSetFromOptions(snes_));
}

bool Newton::solve(Unknowns& unknowns, double tolerance, int most_iterations) {
  guess_ = unknowns;
  tolerance_ = tolerance;
  is_resumed_ = false;
  const bool converged = resume(unknowns, most_iterations);
  if (converged && iterations_ > 0)
    target_share_ = std::clamp(least_target() / (tolerance * combined(first_)), 0.01, 100.0);
  return converged;
}

bool Newton::resume(Unknowns& unknowns, int most_iterations, double reduction) {
  const Timings::Scope scope(equations_.timings(), Phase::solve);
  unknowns_ = &unknowns;
  most_iterations_ = most_iterations;
  reduction_ = reduction;
  is_linear_ = !layout_.has_transport() && equations_.is_linear_in(layout_.fields());
  tangent_iteration_ = -1;
  step_was_negligible_ = false;
  iterations_ = 0;
  layout_.pack(unknowns, VectorValues<double>(solution_).data());
  if (has_contact_) equations_.linearise(unknowns, fields(), true);
  check(SNESSolve(snes_, nullptr, solution_));
  if (has_contact_) equations_.linearise(unknowns, fields(), false);
  effort_.newton_iterations += iterations_;
  SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
  check(SNESGetConvergedReason(snes_, &reason));
  is_resumed_ = true;
  if (reason <= 0) tangent_number_ = 0;
  return reason > 0;
}

double Newton::unbalance() {
  if (!is_inelastic_ || are_pores_worse()) return 0;
  const PlasticFlow flow = equations_.plastic_flow(*unknowns_, fields(), false);
  return present_[displacement] / std::sqrt(std::max(flow.energy, 1e-4 * flow.whole_energy) + 1e-300);
}

void Newton::evaluate(Vec solution, Vec residual) {
  layout_.unpack(VectorValues<const double>(solution).data(), *unknowns_);
  layout_.pack(equations_.residual(*unknowns_, layout_.fields()), VectorValues<double>(residual).data());
}

double Newton::step_weight() const {
  return is_scalar(fields().back()) || equations_.stepping().kinematics != nullptr ? equations_.stepping().weight() : 0;
}

/// An old tangent serves if, at its last rate, it reaches the targets for less than a new one costs.
bool Newton::tangent_serves(int iteration) const {
  const double weight = equations_.stepping().time.weight;
  if (!keeps_tangents_ || weight == 0 || tangent_number_ != equations_.tangents() || !linear_ ||
      std::abs(weight - tangent_weight_) > 0.01 * weight)
    return false;
  if (iteration == 0) return true;
  const Norms now = norms(residual_, false);
  double excess = 0;
  for (const Field field : fields()) excess = std::max(excess, now[field] / (targets_[field] + 1e-300));
  const double contraction = combined(now) / combined(present_);
  return excess * std::pow(contraction, iterations_per_tangent) <= 1;
}

void Newton::refresh_tangent() {
  const double weight = step_weight();
  if (is_linear_ && linear_weight_ && std::abs(*linear_weight_ - weight) <= 1e-10 * weight) return;
  if (is_inelastic_) equations_.yielding().damping = damping_.value();
  const Tangent& tangent = equations_.tangent(*unknowns_, layout_.fields());
  if (!linear_) linear_.emplace(tangent, layout_, is_linear_, equations_.tied_elements(), effort_);
  linear_->tangent_changed(weight);
  ++effort_.jacobians;
  restraint_.linearise_at(*unknowns_);
  tangent_weight_ = weight;
  tangent_number_ = equations_.tangents();
  tangent_iteration_ = iterations_;
  linear_weight_ = is_linear_ ? std::optional(weight) : std::nullopt;
}

/// Bonds break only at an equilibrium, since an iterate may strain them far more.
SNESConvergedReason Newton::judge(int iteration) {
  SNESConvergedReason reason = reason_to_stop(iteration);
  while (reason > 0 && has_contact_ && reduction_ == 0 && equations_.give_way(*unknowns_, fields())) {
    evaluate(solution_, residual_);
    if (most_iterations_ > 0) most_iterations_ = std::max(most_iterations_, iteration + iterations_after_break);
    step_was_negligible_ = false;
    least_norm_ = HUGE_VAL;
    reason = reason_to_stop(iteration);
  }
  return reason;
}

bool Newton::are_pores_worse() const {
  Norms of_pores = present_;
  of_pores[displacement] = 0;
  return combined(of_pores) > present_[displacement];
}

SNESConvergedReason Newton::reason_to_stop(int iteration) {
  iterations_ = iteration;
  if (!tangent_serves(iteration)) refresh_tangent();
  const Norms last = std::exchange(present_, norms(residual_, false));
  measure_first(iteration);
  if (!std::isfinite(combined(present_))) return SNES_DIVERGED_FNORM_NAN;
  set_targets(iteration);
  norm_before_last_ = std::exchange(last_norm_, iteration == 0 ? 0 : combined(last));
  if (iteration == 0) enough_ = reduction_ * combined(present_);
  if (iteration == 0 && !is_resumed_) first_targets_ = targets_;
  if (combined(present_) < enough_) return SNES_CONVERGED_FNORM_RELATIVE;
  const bool is_bounded = combined(present_) <= std::max(0.01 * combined(first_), 1e3 * combined(first_targets_));
  if (is_bounded && meets_targets()) return SNES_CONVERGED_FNORM_RELATIVE;
  if (is_bounded && step_was_negligible_) return SNES_CONVERGED_SNORM_RELATIVE;
  return iteration < most_iterations_ && !stalls() ? SNES_CONVERGED_ITERATING : SNES_DIVERGED_MAX_IT;
}

/// Without associated flow, points can switch between loading and unloading for ever.
bool Newton::stalls() {
  if (iterations_ <= 1 || combined(present_) < 0.5 * least_norm_ || are_pores_worse()) {
    least_norm_ = combined(present_);
    idle_iterations_ = 0;
  }
  return is_inelastic_ && ++idle_iterations_ > (has_contact_ ? 30 : 5);
}

void Newton::find_step(Vec residual, Vec step) {
  const double norm = combined(present_);
  // The targets show only after a first step; until then, expect them where they were in the last solve.
  const double target =
      0.5 * (iterations_ == 0 && !is_resumed_ ? tolerance_ * norm * target_share_ : std::min(norm, least_target()));
  // Far from the solution of a nonlinear problem, an exact step is wasted work (Eisenstat and Walker).
  const double progress = last_norm_ > 0 ? norm / last_norm_ : 0.03;
  const double least_reduction = is_linear_ ? 1e-12 : std::clamp(progress * progress, has_contact_ ? 1e-4 : 1e-6, 1e-3);
  step_was_negligible_ = linear_->solve(residual, step, std::max(target, least_reduction * norm));
}

void Newton::restrain(Vec step) {
  if (is_linear_) return;
  const VectorValues<double> values(step);
  PerField<std::span<double>> changes;
  for (const Field field : layout_.scalars())
    changes[field] = values.subspan(layout_.start(field), layout_.size(field));
  restraint_.apply(*unknowns_, linear_->diagonal(), equations_.stepping().weight(), changes);
}

/// Takes back a part of the step in displacement if it went too far. That in pressure has its own restraint.
void Newton::search_displacement(Vec solution, Vec step, Vec residual) {
  std::ranges::fill(VectorValues<double>(step).subspan(layout_.size(displacement)), 0);
  double taken = 1;
  const auto slope = [&](double share) {
    if (share != taken) {
      check(VecAXPY(solution, share - taken, step));
      check(SNESComputeFunction(snes_, solution, residual));
      taken = share;
    }
    double work = 0;
    check(VecDot(residual, step, &work));
    return work;
  };
  // The slope at the start is that which the tangent foresees.
  check(MatMult(linear_->weighted_tangent(), step, product_));
  double curvature = 0;
  {
    const VectorValues<const double> product(product_);
    const VectorValues<const double> moved(step);
    for (int i = 0; i < layout_.size(displacement); ++i)
      curvature += moved[i] * product[i] / linear_->weights()[displacement][i];
  }
  damping_.after_step(
      search_line(-std::abs(layout_.space().ranks().sum(curvature)) - std::pow(targets_[displacement], 2), slope));
}

/// Ground can wet and dry, and joints stick and slip, in a cycle.
bool Newton::may_cycle() const {
  if (iterations_ < 8 || iterations_ % 3 != 2) return false;
  if (has_draining_ || (has_contact_ && equations_.yielding().viscosity == 0)) return true;
  return are_pores_worse() && std::abs(combined(present_) - norm_before_last_) < 0.1 * norm_before_last_;
}

/// The step is shortened, and pores that it would fill or start to drain stop where the tangent feels their storage.
void Newton::break_cycle(Vec step) const {
  constexpr double just_drained = -1;
  const double share = 0.3 + 0.2 * (iterations_ % 2);
  const VectorValues<double> changes(step);
  for (const Field field : layout_.fields()) {
    const bool may_drain = field == pressure && !layout_.space().model().is_always_saturated();
    for (int i = 0; i < layout_.size(field); ++i) {
      const double value = (*unknowns_)[field][i] - (may_drain ? (*unknowns_)[Field::gas_pressure][i] : 0);
      double& change = changes[layout_.start(field) + i];
      change = may_drain && (value < 0) != (value + change < 0) ? just_drained - value : share * change;
    }
  }
}

void Newton::take_step(SNESLineSearch search) {
  Vec solution = nullptr;
  Vec residual = nullptr;
  Vec step = nullptr;
  check(SNESLineSearchGetVecs(search, &solution, &residual, &step, nullptr, nullptr));
  step_was_negligible_ = step_was_negligible_ && is_negligible(step);
  check(VecScale(step, -1));
  restrain(step);
  if (may_cycle()) break_cycle(step);
  check(VecAXPY(solution, 1, step));
  check(SNESComputeFunction(snes_, solution, residual));
  if (is_inelastic_) search_displacement(solution, step, residual);
  if (has_contact_) {
    // Viscous joints go on with their true law: the line search is slower with that, but does not cycle.
    equations_.linearise(*unknowns_, fields(), equations_.yielding().viscosity == 0 || iterations_ < 3);
    check(SNESComputeFunction(snes_, solution, residual));
  }
  check(SNESLineSearchComputeNorms(search));
  check(SNESLineSearchSetReason(search, SNES_LINESEARCH_SUCCEEDED));
}

std::string Newton::diagnosis() const {
  const auto excess = [this](Field field) {
    return std::isfinite(present_[field]) ? present_[field] / (targets_[field] + 1e-300) : HUGE_VAL;
  };
  const Field field = std::ranges::max(layout_.fields(), {}, excess);
  const VectorValues<const double> values(residual_);
  std::vector<double> weighted(layout_.size(field));
  for (int i = 0; i < layout_.size(field); ++i)
    weighted[i] = values[layout_.start(field) + i] * (linear_ ? linear_->weights()[field][i] : 1);
  return diagnose(layout_.space(), field, weighted);
}

}  // namespace talus
