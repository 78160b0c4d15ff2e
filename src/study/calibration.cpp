// Least squares within bounds, by MINPACK's method of Levenberg and Marquardt. Its unknowns run from 1 to 2 over the
// ranges, since it measures steps against their size.

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <unsupported/Eigen/LevenbergMarquardt>

#include "study/methods.hpp"

namespace talus {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double default_fit_step = 0.005;
constexpr int most_fit_iterations = 60;

/// A range of positive values may span decades, and is searched in the logarithm.
struct SearchScale {
  double low;
  double high;

  double value(double unknown) const {
    if (unknown >= 2) return high;
    return low > 0 ? low * std::pow(high / low, unknown - 1) : std::lerp(low, high, unknown - 1);
  }
  double slope(double unknown) const { return low > 0 ? value(unknown) * std::log(high / low) : high - low; }
  double unknown(double value) const {
    return 1 + (low > 0 ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low));
  }
};

VectorXd within_bounds(const VectorXd& unknowns) { return unknowns.cwiseMax(1).cwiseMin(2); }

VectorXd residuals_of(const Run& run) {
  return Eigen::Map<const VectorXd>(run.residuals.data(), std::ssize(run.residuals));
}

/// The inverse of the normal equations. What the data leave open has a huge variance, and no infinite one.
MatrixXd covariance_of(const MatrixXd& jacobian) {
  MatrixXd normal = jacobian.transpose().lazyProduct(jacobian);
  normal.diagonal().array() += std::max(1e-8, 1e-14 * normal.diagonal().maxCoeff());
  return normal.llt().solve(MatrixXd::Identity(normal.rows(), normal.cols()));
}

class Fit : public Eigen::DenseFunctor<double> {
 public:
  Fit(const Plan& plan, RunMemory& memory, int observations)
      : DenseFunctor(plan.dimension(), observations), plan_(plan), memory_(memory) {}

  static SearchScale scale_of(const Parameter& parameter) {
    return {parameter.distribution.low, parameter.distribution.high};
  }

  static Sample sample_at(const Plan& plan, const VectorXd& unknowns) {
    Sample sample{std::vector<double>(plan.dimension())};
    for (int axis = 0; axis < plan.dimension(); ++axis)
      sample.values[axis] = scale_of(plan.parameters[axis]).value(std::clamp(unknowns[axis], 1.0, 2.0));
    return sample;
  }

  Run run_at(const VectorXd& unknowns) { return memory_.run_one(sample_at(plan_, unknowns)); }

  /// A run that does not finish fits so badly that the step to it is cut.
  int operator()(const VectorXd& unknowns, VectorXd& residuals) {
    const Run run = run_at(unknowns);
    residuals = is_usable(run) ? residuals_of(run) : VectorXd::Constant(values(), 1e100);
    return 0;
  }

  /// Holds the parameters that press against a bound. A negative result ends the search.
  int df(const VectorXd& unknowns, MatrixXd& jacobian) {
    jacobian = slopes_at(unknowns);
    const VectorXd residuals = residuals_of(run_at(unknowns));
    for (int axis = 0; axis < inputs(); ++axis) {
      const double uphill = jacobian.col(axis).dot(residuals);
      if ((unknowns[axis] <= 1 && uphill > 0) || (unknowns[axis] >= 2 && uphill < 0)) jacobian.col(axis).setZero();
    }
    const VectorXd gradient = jacobian.transpose().lazyProduct(residuals);
    step_left_ = std::sqrt(gradient.dot(covariance_of(jacobian).lazyProduct(gradient)));
    return step_left_ <= plan_.settings.tolerance ? -1 : 0;
  }

  /// By central differences, or on one side at a bound or beside a run that does not finish.
  MatrixXd slopes_at(const VectorXd& unknowns) {
    const double step = plan_.settings.step.value_or(default_fit_step);
    std::vector<VectorXd> points{unknowns};
    std::vector<Sample> samples{sample_at(plan_, unknowns)};
    for (int axis = 0; axis < inputs(); ++axis) {
      for (const double move : {-step, step}) {
        points.push_back(within_bounds(unknowns + move * VectorXd::Unit(inputs(), axis)));
        samples.push_back(sample_at(plan_, points.back()));
      }
    }
    const std::vector<Run> runs = memory_.run(samples);
    MatrixXd jacobian(values(), inputs());
    for (int axis = 0; axis < inputs(); ++axis) {
      const int behind = is_usable(runs[2 * axis + 1]) ? 2 * axis + 1 : 0;
      const int ahead = is_usable(runs[2 * axis + 2]) ? 2 * axis + 2 : 0;
      const double distance = points[ahead][axis] - points[behind][axis];
      if (distance == 0) {
        give_up_at(runs[behind == 0 ? 2 * axis + 1 : 2 * axis + 2], "a change of " + plan_.parameters[axis].key(),
                   "Narrow the ranges, or start elsewhere");
      }
      jacobian.col(axis) = (residuals_of(runs[ahead]) - residuals_of(runs[behind])) / distance;
    }
    return jacobian;
  }

  /// The length of the Gauss-Newton step from the point of the last df(), in standard errors.
  double step_left() const { return step_left_; }

 private:
  bool is_usable(const Run& run) const { return std::ssize(run.residuals) == values(); }

  const Plan& plan_;
  RunMemory& memory_;
  double step_left_ = 0;
};

void minimise_misfit(Fit& fit, VectorXd& unknowns, Runner& runner) {
  Eigen::LevenbergMarquardt<Fit> search(fit);
  search.setExternalScaling(true);
  search.diag() = VectorXd::Ones(unknowns.size());
  search.setFactor(0.25 / unknowns.norm());
  search.setXtol(1e-5 / unknowns.norm());
  search.setFtol(1e-6);
  search.minimizeInit(unknowns);
  for (int iteration = 0; iteration < most_fit_iterations; ++iteration) {
    runner.say(fmt::format("misfit {:.4g}", fit.run_at(unknowns).misfit()));
    const auto status = search.minimizeOneStep(unknowns);
    unknowns = within_bounds(unknowns);
    if (status != Eigen::LevenbergMarquardtSpace::Running) return;
  }
  const Run best = fit.run_at(unknowns);
  throw Error(fmt::format("the search has not settled in {} iterations; run {} fits best, with a misfit of {:.3g}. "
                          "Start from its values, or calibrate fewer parameters.",
                          most_fit_iterations, best.number, best.misfit()),
              ExitStatus::no_convergence);
}

void add_uncertainty(const Plan& plan, const VectorXd& unknowns, const MatrixXd& covariance, Findings& findings) {
  std::vector<double> errors(plan.dimension());
  for (int axis = 0; axis < plan.dimension(); ++axis) {
    const Parameter& parameter = plan.parameters[axis];
    const double spread = std::sqrt(covariance(axis, axis));
    errors[axis] = spread > 100 ? HUGE_VAL : spread * Fit::scale_of(parameter).slope(unknowns[axis]);
    if (spread > 0.5) {
      findings.warnings.push_back(
          parameter.place.text() +
          ": the observations say next to nothing of it, or cannot tell it from another parameter. Fix its value.");
    } else if (unknowns[axis] <= 1 || unknowns[axis] >= 2) {
      findings.warnings.push_back(parameter.place.text() +
                                  ": the best value is a bound of the range. Widen that, or check the model.");
    }
  }
  findings.add_by_key(plan, {"standard_error"}, errors);
  for (int row = 0; row < plan.dimension(); ++row) {
    std::vector<double> correlations(plan.dimension());
    for (int column = 0; column < plan.dimension(); ++column)
      correlations[column] = covariance(row, column) / std::sqrt(covariance(row, row) * covariance(column, column));
    findings.add_by_key(plan, {"correlation", plan.parameters[row].key()}, correlations);
  }
}

}  // namespace

Findings calibrate(const Plan& plan, Runner& runner) {
  RunMemory memory(runner);
  VectorXd unknowns(plan.dimension());
  for (int axis = 0; axis < plan.dimension(); ++axis)
    unknowns[axis] = Fit::scale_of(plan.parameters[axis]).unknown(plan.parameters[axis].start);
  const Run first = memory.run_one(Fit::sample_at(plan, unknowns));
  if (first.residuals.empty()) give_up_at(first, "the run at the case's own values", "Start from values that work");
  Fit fit(plan, memory, static_cast<int>(first.residuals.size()));
  minimise_misfit(fit, unknowns, runner);

  const Run best = fit.run_at(unknowns);
  Findings findings;
  findings.add_by_key(plan, {"best"}, best.sample.values);
  add_uncertainty(plan, unknowns, covariance_of(fit.slopes_at(unknowns)), findings);
  findings.add({"observations"}, fit.values());
  findings.add({"misfit"}, best.misfit());
  findings.add({"best_sample"}, best.number);
  for (std::size_t output = 0; output < plan.outputs.size(); ++output)
    findings.add({"outputs", plan.outputs[output].name, "best"}, best.outputs[output]);
  MatrixXd free_slopes;
  fit.df(unknowns, free_slopes);
  if (fit.step_left() > 0.5 * std::max(best.misfit(), 1.0)) {
    findings.warnings.push_back(
        fmt::format("the search has stalled {:.2g} standard errors from where the best fit seems to be. If the stages' "
                    "steps adapt, give them a fixed `step`; or give the study a larger one.",
                    fit.step_left()));
  }
  if (best.misfit() > 2) {
    findings.warnings.push_back(
        fmt::format("the best fit is {:.3g} deviations off, so the standard errors are too small. Check the model, or "
                    "the observations' `deviation`.",
                    best.misfit()));
  }
  return findings;
}

}  // namespace talus
