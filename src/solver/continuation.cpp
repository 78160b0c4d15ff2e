#include "solver/continuation.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
/// In PlasticFlow::size: the first step's limit, and the least of a mechanism.
constexpr double first_flow = 0.1;
constexpr double mechanism_flow = 1.5;
/// Of the parameter, in a step.
constexpr double most_drag = 0.03;
constexpr int most_failures = 8;
constexpr int most_braking_steps = 6;

/// The lengths of the steps.
struct Pace {
  double stride;
  double longest_stride;
  double most_flow = first_flow;
  int failures = 0;
  /// Once the parameter has levelled off, the steps shrink until their drag is gone.
  int braking_steps = 0;

  void fail() {
    most_flow /= 2;
    stride /= 2;
    ++failures;
  }

  void succeed(const PathCorrector::Trial& step, bool met_target) {
    const double growth = step.iterations <= 6 ? 2.5 : step.iterations <= 10 ? 1.5 : 1;
    if (met_target) stride = std::min(std::sqrt(growth) * stride, longest_stride);
    const double factor = braking_steps > 0 ? 0.4 : std::clamp(most_drag / (step.drag + 1e-9), 0.4, growth);
    if (factor < 1 || step.flow > most_flow / 3) most_flow = factor * step.flow;
    failures = 0;
  }
};

bool softens(const Case& model) {
  return std::ranges::any_of(model.materials, [](const Material& material) { return material.strength.softens(); });
}

}  // namespace

double mean_movement(const Space& space, const NodalValues& from, const NodalValues& to) {
  const int dimension = space.dimension();
  std::array<double, 2> sums{};
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    if (!space.cover().elements[element].is_whole()) continue;
    const int node = space.nodes(displacement).of(element)[0];
    for (int i = node * dimension; i < (node + 1) * dimension; ++i)
      sums[0] += space.volume_of(element) * std::pow(to[i] - from[i], 2);
    sums[1] += space.volume_of(element);
  }
  space.ranks().sum(sums);
  return sums[1] > 0 ? std::sqrt(sums[0] / sums[1]) : 0;
}

Continuation::Continuation(Equations& equations, const std::vector<Field>& fields, Effort& effort)
    : equations_(equations), corrector_(equations, fields, effort) {}

Continuation::Outcome Continuation::follow(Unknowns& unknowns, const Plan& plan) {
  const Timings::Scope scope(equations_.timings(), Phase::solve);
  const NodalValues start = unknowns[displacement];
  corrector_.begin_path(plan.set);
  stations_.assign(plan.starts_balanced ? 1 : 0, {});
  Trial last{unknowns};
  if (!plan.starts_balanced) find_first_guess(last);
  mechanism_weight_ = 0;
  has_fallen_ = false;
  Pace pace{plan.first_stride, plan.longest_stride};
  while (pace.failures < most_failures && static_cast<double>(stations_.size()) < 300 + 2 / plan.longest_stride) {
    const double ahead = last.parameter + (stations_.empty() ? 0 : pace.stride);
    const PathCorrector::Aim aim{ahead > plan.end - 1e-9 ? plan.end : ahead, pace.most_flow,
                                 plan.tolerance(last.parameter)};
    Trial trial = extrapolated(last, aim);
    const bool converged = corrector_.correct(trial, aim);
    // Ground that flows on under less and less may be too loose to follow further.
    if (!converged && pace.failures > 1 && stations_.size() > 4 && has_levelled_off(0)) return Outcome::collapsed;
    if (!converged || skips_peak(trial, aim)) {
      pace.fail();
      continue;
    }
    keep_change(last, trial, aim.tolerance);
    add_station(trial, start);
    last = trial;
    unknowns = trial.unknowns;
    if (trial.parameter == plan.end && trial.drag < aim.tolerance) return Outcome::reached_end;
    const Station& station = stations_.back();
    if (pace.braking_steps > 0 || (station.flow >= mechanism_flow && has_levelled_off(aim.tolerance))) {
      if (station.parameter - station.assured() < aim.tolerance / 4 || ++pace.braking_steps > most_braking_steps)
        return Outcome::collapsed;
    }
    equations_.settle(unknowns, corrector_.fields());
    pace.succeed(trial, trial.parameter == aim.target);
  }
  return Outcome::lost;
}

bool Continuation::skips_peak(const Trial& trial, const PathCorrector::Aim& aim) const {
  if (!softens(equations_.space().model()) || aim.most_flow < first_flow / 30) return false;
  if (!stations_.empty() && stations_.back().assured() < greatest()) return false;
  return trial.fall > aim.tolerance / 2 && !has_fallen_;
}

void Continuation::keep_change(const Trial& from, const Trial& to, double tolerance) {
  last_change_ = moved(to.unknowns, -1, from.unknowns);
  last_gain_ = to.parameter - from.parameter;
  has_fallen_ = to.fall > 0;
  // Flow counts for less where the parameter changes with it.
  const double weight = to.flow / (std::abs(last_gain_) + tolerance);
  if (weight >= mechanism_weight_ / 2) mechanism_ = last_change_[displacement];
  mechanism_weight_ = std::max(mechanism_weight_, weight);
}

/// The elastic solution, with the parameter lowered until little of it has to flow, or until that no longer helps.
void Continuation::find_first_guess(Trial& trial) {
  constexpr double lowering = 0.2;
  corrector_.predict_elastic(trial);
  for (PlasticFlow flow = corrector_.flow_at(trial); flow.size() > first_flow / 2;) {
    const PlasticFlow lower = corrector_.flow_at({trial.unknowns, trial.parameter - lowering});
    if (lower.relief > 0.85 * flow.relief) return;
    trial.parameter -= lowering;
    flow = lower;
  }
}

Continuation::Trial Continuation::extrapolated(const Trial& last, const PathCorrector::Aim& aim) const {
  if (stations_.size() < 2 || last.flow == 0) return {last.unknowns, last.parameter};
  const double room = aim.target - last.parameter;
  const double ratio = std::min({aim.most_flow / last.flow, room > 0 ? room / std::abs(last_gain_) : 0, 3.0});
  return {moved(last.unknowns, ratio, last_change_), last.parameter + ratio * last_gain_ / 2};
}

void Continuation::add_station(const Trial& trial, const NodalValues& start) {
  const double flow = (stations_.empty() ? 0 : stations_.back().flow) + trial.flow;
  stations_.push_back({trial.parameter - trial.drag, trial.drag, flow,
                       mean_movement(equations_.space(), start, trial.unknowns[displacement])});
}

double Continuation::greatest() const { return std::ranges::max(stations_, {}, &Station::assured).assured(); }

double Continuation::parameter_at(double flow) const {
  const auto after = std::ranges::lower_bound(stations_, flow, {}, &Station::flow);
  if (after == stations_.begin()) return after->parameter;
  const Station& before = *std::prev(after);
  return std::lerp(before.parameter, after->parameter, (flow - before.flow) / (after->flow - before.flow));
}

/// What the parameter gains while the flow doubles falls by about half each time, so as much again is left to gain.
bool Continuation::has_levelled_off(double tolerance) const {
  if (stations_.size() < 3) return false;
  const Station& last = stations_.back();
  const double last_gain = last.parameter - parameter_at(last.flow / 2);
  const double gain_before = parameter_at(last.flow / 2) - parameter_at(last.flow / 4);
  const double resolution = std::max(tolerance, last.drag);
  return last_gain <= resolution / 2 && last_gain <= std::max({gain_before, tolerance / 20, last.drag / 2});
}

}  // namespace talus
