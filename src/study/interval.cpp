// Bounds from ranges alone. The box of the ranges is scaled about its centre, and searched along its diagonals, which
// is exact where an output is monotonic in each parameter.

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>

#include "study/methods.hpp"

namespace talus {
namespace {

constexpr double widest_scale = 100;

class IntervalBox {
 public:
  IntervalBox(const Plan& plan, Runner& runner) : plan_(plan), memory_(runner) {}

  /// The bits of `corner` tell which parameters are high.
  Run at(int corner, double scale) { return memory_.run_one(sample_at(corner, scale)); }

  /// In order, and then the centre.
  std::vector<Run> corners(double scale) {
    std::vector<Sample> samples((1 << plan_.dimension()) + 1, sample_at(0, 0));
    for (int corner = 0; corner + 1 < std::ssize(samples); ++corner) samples[corner] = sample_at(corner, scale);
    return memory_.run(samples);
  }

 private:
  Sample sample_at(int corner, double scale) const {
    std::vector<double> shares(plan_.dimension());
    for (int axis = 0; axis < plan_.dimension(); ++axis) {
      const bool is_high = ((corner >> (plan_.dimension() - 1 - axis)) & 1) != 0;
      shares[axis] = (is_high ? 1 + scale : 1 - scale) / 2;
    }
    return plan_.sample_at(shares);
  }

  const Plan& plan_;
  RunMemory memory_;
};

/// Finds the least scale at which a corner lies on the other side of the limit than the centre.
class IndexSearch {
 public:
  IndexSearch(const Plan& plan, IntervalBox& box, Runner& runner)
      : plan_(plan), limit_(plan.failure.value()), box_(box), runner_(runner), centre_(box.at(0, 0)) {}

  void add_index(Findings& findings) {
    corner_ = worst_of(box_.corners(1));
    widen();
    // One diagonal is followed at a time, and the others are tried only where it meets the limit.
    for (;;) {
      const bool is_bracketed = is_across(box_.at(corner_, high_));
      if (is_bracketed) narrow();
      const double scale = is_bracketed ? low_ : high_;
      runner_.say(fmt::format("trying all corners at {:.3f} times the ranges", scale));
      const std::vector<Run> corners = box_.corners(scale);
      const int worst = worst_of(corners);
      if (!is_across(corners[worst])) return is_bracketed ? add_crossing(findings) : add_none(findings);
      corner_ = worst;
      low_ = 0;
      high_ = scale;
    }
  }

 private:
  double sign() const { return limit_.is_failed_by(centre_) ? -1 : 1; }
  bool is_across(const Run& run) const { return limit_.is_failed_by(run) != limit_.is_failed_by(centre_); }
  /// Positive on the centre's side, and infinite for a run without the output.
  double room(const Run& run) const {
    const double margin = limit_.margin(run);
    const double size = std::isnan(margin) ? HUGE_VAL : std::max(std::abs(margin), 1e-300);
    return is_across(run) ? -size : size;
  }
  double room_at(double scale) { return room(box_.at(corner_, scale)); }

  int worst_of(const std::vector<Run>& corners) const {
    const auto by_room = [this](const Run& run) { return room(run); };
    return static_cast<int>(std::ranges::min_element(corners.begin(), corners.end() - 1, {}, by_room) -
                            corners.begin());
  }

  /// Goes only a little past where the limit is expected, since much wider ranges may hold invalid values.
  void widen() {
    while (room_at(high_) > 0 && high_ < widest_scale) {
      const double expected = room(centre_) / (room(centre_) - room_at(high_));
      low_ = high_;
      high_ = std::min(high_ * (expected > 1 ? std::clamp(1.05 * expected, 1.1, 3.0) : 3), widest_scale);
    }
  }

  void narrow() {
    const auto is_narrow = [this](double, double) { return high_ - low_ <= plan_.settings.tolerance; };
    const auto try_at = [this](double scale) {
      const double found = room_at(scale);
      (found > 0 ? low_ : high_) = scale;
      return found;
    };
    while (!is_narrow(0, 0) && !std::isfinite(room_at(low_) - room_at(high_))) try_at((low_ + high_) / 2);
    if (is_narrow(0, 0)) return;
    const double at_low = room_at(low_);
    const double at_high = room_at(high_);
    const double most = 10 * (at_low - at_high);
    std::uintmax_t most_trials = 60;
    boost::math::tools::toms748_solve([&](double scale) { return std::clamp(try_at(scale), -most, most); },
                                      double{low_}, double{high_}, at_low, at_high, is_narrow, most_trials);
  }

  void add_crossing(Findings& findings) {
    const double span = room_at(low_) - room_at(high_);
    const double scale = std::lerp(low_, high_, std::isfinite(span) ? room_at(low_) / span : 0.5);
    const Run beyond = box_.at(corner_, high_);
    findings.add({"interval_index"}, sign() * scale);
    findings.add_by_key(plan_, {"critical_point"}, beyond.sample.values);
    if (!beyond.is_finished() && beyond.status != ExitStatus::no_convergence) {
      findings.warnings.push_back(
          fmt::format("the interval index is only a lower bound: beyond it the case is invalid, as in run {}: {}",
                      beyond.number, beyond.message));
    }
  }

  void add_none(Findings& findings) const {
    findings.add({"interval_index"}, sign() * HUGE_VAL);
    findings.warnings.push_back(fmt::format("there is no interval index: at {:g} times the ranges, {} corner fails.",
                                            widest_scale, sign() > 0 ? "no" : "every"));
  }

  const Plan& plan_;
  const Limit& limit_;
  IntervalBox& box_;
  Runner& runner_;
  Run centre_;
  /// The diagonal that is followed, and the scales on it between which the limit is sought.
  int corner_ = 0;
  double low_ = 0;
  double high_ = 1;
};

}  // namespace

Findings bound_by_intervals(const Plan& plan, Runner& runner) {
  IntervalBox box(plan, runner);
  const std::vector<Run> runs = box.corners(1);
  Findings findings;
  if (plan.failure) IndexSearch(plan, box, runner).add_index(findings);
  add_extremes(plan, runs, findings);
  for (std::size_t output = 0; output < plan.outputs.size(); ++output) {
    const std::string& name = plan.outputs[output].name;
    const double centre = runs.back().outputs[output];
    findings.add({"outputs", name, "centre"}, centre);
    const auto all_are = [&](double side) {
      return std::all_of(runs.begin(), runs.end() - 1, [&](const Run& run) {
        return side * (run.outputs[output] - centre) > 1e-6 * std::abs(centre);
      });
    };
    if (all_are(1) || all_are(-1)) {
      findings.warnings.push_back(fmt::format(
          "\"{}\" is not monotonic in the parameters, so the corners do not bound it. Sample the ranges too.", name));
    }
  }
  return findings;
}

}  // namespace talus
