// The first-order reliability method: the point of the limit that is nearest to the medians, in standard normal scores.

#include <fmt/format.h>
#include <nlopt.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "study/methods.hpp"

namespace talus {
namespace {

using Scores = std::vector<double>;

/// Wide enough for the roughness of a safety factor.
constexpr double default_form_step = 0.25;
/// Beyond it, probabilities round to 0 or 1 and the limit is not sought.
constexpr double farthest_score = 12;
constexpr int most_form_trials = 40;
/// Near the design point, so many iterations without gain show that roughness hides the rest.
constexpr int most_idle_iterations = 2;
/// An index that is known no better than this is not given.
constexpr double worst_index_error = 0.05;

double inner(const Scores& first, const Scores& second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

/// The margin about a point, to first order.
struct LinearMargin {
  Scores at;
  double value;
  Scores slopes;

  double steepness() const { return std::sqrt(inner(slopes, slopes)); }
  /// The distance of its zero from the origin.
  double index() const { return (value - inner(slopes, at)) / steepness(); }
  /// How far the point is from the design point, across the limit and along it.
  double across() const { return std::abs(value) / steepness(); }
  double along() const {
    return std::sqrt(std::max(inner(at, at) - std::pow(inner(slopes, at) / steepness(), 2), 0.0));
  }
  double miss() const { return std::max(across(), along() / 4); }
  /// An offset along the limit changes the index only to second order.
  double index_error() const { return std::max(across(), along() * along() / (2 * std::max(std::abs(index()), 1.0))); }
};

class DesignPointSearch {
 public:
  DesignPointSearch(const Plan& plan, Runner& runner)
      : plan_(plan), limit_(plan.failure.value()), runner_(runner), memory_(runner) {}

  LinearMargin find() {
    Scores scores(plan_.dimension());
    best_ = linearise(scores);
    if (best_) {
      const double at_medians = std::abs(memory_.run_one(sample_at(scores)).outputs[limit_.output]);
      if (std::abs(limit_.value) > 2 * at_medians) knee_ = std::hypot(at_medians, best_->steepness()) / 2;
      best_ = linearise(scores);
    }
    if (!best_) give_up_at(*gap_, "the runs at and about the medians", "Choose an output that they give");
    scale_ = best_->steepness();
    if (scale_ == 0) {
      throw Error(fmt::format("the search cannot start: no parameter changes \"{}\" about the medians. Choose another "
                              "output or a larger `step`, or sample the case.",
                              plan_.outputs[limit_.output].name),
                  ExitStatus::no_convergence);
    }
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> search(nlopt_create(NLOPT_LD_SLSQP, scores.size()),
                                                                   nlopt_destroy);
    search_ = search.get();
    nlopt_set_min_objective(search_, half_square, nullptr);
    nlopt_add_equality_constraint(search_, constraint, this, 0);
    nlopt_set_lower_bounds1(search_, -farthest_score);
    nlopt_set_upper_bounds1(search_, farthest_score);
    nlopt_set_maxeval(search_, most_form_trials);
    double least = 0;
    nlopt_optimize(search_, scores.data(), &least);
    if (failure_) std::rethrow_exception(failure_);
    if (!(best_->index_error() <= std::max(worst_index_error, plan_.settings.tolerance))) give_up(*best_);
    return *best_;
  }

  Sample sample_at(const Scores& scores) const {
    Sample sample{scores};
    for (int axis = 0; axis < plan_.dimension(); ++axis)
      sample.values[axis] = plan_.parameters[axis].distribution.at_score(scores[axis]);
    return sample;
  }

 private:
  static double half_square(unsigned size, const double* scores, double* gradient, void* /*context*/) {
    if (gradient != nullptr) std::copy_n(scores, size, gradient);
    return std::inner_product(scores, scores + size, scores, 0.0) / 2;
  }

  static double constraint(unsigned size, const double* scores, double* gradient, void* context) {
    auto& self = *static_cast<DesignPointSearch*>(context);
    try {
      return self.scaled_margin({scores, scores + size}, gradient);
    } catch (...) {
      self.failure_ = std::current_exception();
      nlopt_force_stop(self.search_);
      return HUGE_VAL;
    }
  }

  /// Infinite where the runs give none, from where the line search draws back.
  double scaled_margin(const Scores& scores, double* gradient) {
    if (!std::isfinite(inner(scores, scores))) return HUGE_VAL;
    if (gradient == nullptr) {
      const double margin = margin_of(memory_.run_one(sample_at(scores)));
      return std::isnan(margin) ? HUGE_VAL : margin / scale_;
    }
    const std::optional<LinearMargin> found = linearise(scores);
    for (int axis = 0; axis < plan_.dimension(); ++axis) gradient[axis] = found ? found->slopes[axis] / scale_ : 0;
    if (!found) return HUGE_VAL;
    runner_.say(fmt::format("index {:.3f}, from a point {:.2g} off the limit", found->index(), found->across()));
    idle_iterations_ = !best_ || found->miss() < 0.8 * best_->miss() ? 0 : idle_iterations_ + 1;
    if (!best_ || found->miss() < best_->miss()) best_ = found;
    const bool has_stalled = idle_iterations_ >= most_idle_iterations && best_->index_error() <= worst_index_error;
    if (has_stalled || found->miss() <= plan_.settings.tolerance) nlopt_force_stop(search_);
    return found->value / scale_;
  }

  double margin_of(const Run& run) {
    const auto eased = [this](double value) { return knee_ > 0 ? std::asinh(value / knee_) : value; };
    const double margin =
        Limit{limit_.output, eased(limit_.value), limit_.fails_below}.margin(eased(run.outputs[limit_.output]));
    if (std::isfinite(margin)) return margin;
    gap_ = run;
    return no_value;
  }

  /// By central differences, or on one side where a run on the other gives nothing.
  std::optional<LinearMargin> linearise(const Scores& scores) {
    const double step = plan_.settings.step.value_or(default_form_step);
    std::vector<Sample> samples{sample_at(scores)};
    for (int axis = 0; axis < plan_.dimension(); ++axis) {
      for (const double move : {-step, step}) {
        Scores moved = scores;
        moved[axis] += move;
        samples.push_back(sample_at(moved));
      }
    }
    const std::vector<Run> runs = memory_.run(samples);
    LinearMargin margin{scores, margin_of(runs[0]), scores};
    if (std::isnan(margin.value)) return {};
    for (int axis = 0; axis < plan_.dimension(); ++axis) {
      const double behind = (margin.value - margin_of(runs[2 * axis + 1])) / step;
      const double ahead = (margin_of(runs[2 * axis + 2]) - margin.value) / step;
      margin.slopes[axis] = std::isnan(behind) ? ahead : std::isnan(ahead) ? behind : (behind + ahead) / 2;
      if (std::isnan(margin.slopes[axis])) return {};
    }
    return margin;
  }

  [[noreturn]] void give_up(const LinearMargin& nearest) const {
    if (gap_) {
      give_up_at(*gap_, "runs near the limit",
                 gap_->status == ExitStatus::bad_input
                     ? "Choose distributions within which the case stays valid"
                     : "Choose an output that exists on both sides of it, such as a safety factor, or sample the case");
    }
    throw Error(
        fmt::format("the search has found no design point: its best try was {:.2g} deviations off. The limit may be "
                    "out of reach or the output rough. Use a larger `step` or tighter tolerances in the stages, or "
                    "sample the case.",
                    nearest.miss()),
        ExitStatus::no_convergence);
  }

  const Plan& plan_;
  const Limit& limit_;
  Runner& runner_;
  RunMemory memory_;
  nlopt_opt search_ = nullptr;
  double scale_ = 1;
  /// An output that has to grow manifold, as a displacement may, is followed in its logarithm above this size.
  double knee_ = 0;
  std::optional<LinearMargin> best_;
  int idle_iterations_ = 0;
  /// The latest run without a margin.
  std::optional<Run> gap_;
  std::exception_ptr failure_;
};

}  // namespace

Findings find_design_point(const Plan& plan, Runner& runner) {
  DesignPointSearch search(plan, runner);
  const LinearMargin margin = search.find();
  Scores scores = margin.at;
  for (std::size_t axis = 0; axis < scores.size(); ++axis)
    scores[axis] -= margin.value * margin.slopes[axis] / std::pow(margin.steepness(), 2);
  Scores importance = margin.slopes;
  for (double& share : importance) share = std::pow(share / margin.steepness(), 2);
  Findings findings;
  findings.add({"reliability_index"}, margin.index());
  findings.add({"failure_probability"}, normal_probability(-margin.index()));
  findings.add_by_key(plan, {"design_point"}, search.sample_at(scores).values);
  findings.add_by_key(plan, {"design_scores"}, scores);
  findings.add_by_key(plan, {"importance"}, importance);
  if (margin.index_error() > plan.settings.tolerance) {
    findings.warnings.push_back(
        fmt::format("the output is rough, so the index is uncertain by {:.1g} or more. Tighten the stages' `tolerance` "
                    "for a better one.",
                    margin.index_error()));
  }
  return findings;
}

}  // namespace talus
