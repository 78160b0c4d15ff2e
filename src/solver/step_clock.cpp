#include "solver/step_clock.hpp"

#include <algorithm>

#include "model/series.hpp"

namespace talus {
namespace {

/// Of the time to the next landing: the first adaptive step, and the shortest that accuracy alone may ask for. A jump
/// in a load never looks smooth, however short the step.
constexpr double first_share = 1e-5;
constexpr double greatest_growth = 4;

}  // namespace

void check_intervals(const Entry& stage, std::initializer_list<const char*> keys, double duration) {
  for (const char* key : keys) {
    const Entry* interval = stage.find(key);
    if (interval != nullptr && interval->quantity(units::second) * most_stage_steps < duration)
      interval->fail("the stage would take over 1e8 steps", "Check the unit: a bare number is in seconds");
  }
}

StepClock::StepClock(const StepPlan& plan, double start, ValueReader::SeriesList series)
    : plan_(plan),
      start_(start),
      end_(start + plan.duration),
      series_(std::move(series)),
      now_(start),
      last_change_(start) {
  wanted_ = first_length();
}

double StepClock::first_length() const {
  return plan_.step ? *plan_.step : std::max(first_share * (next_landing() - now_), 10 * slack());
}

double StepClock::slack() const { return time_rounding * end_; }

double StepClock::next_multiple(double interval) const {
  return start_ + interval * (std::floor((now_ + slack() - start_) / interval) + 1);
}

double StepClock::next_output() const {
  double next = plan_.output_every ? next_multiple(*plan_.output_every) : end_;
  const auto listed = std::ranges::upper_bound(plan_.output_at, now_ + slack() - start_);
  if (listed != plan_.output_at.end()) next = std::min(next, start_ + *listed);
  return next > end_ - slack() ? end_ : next;
}

bool StepClock::is_safety_time(double time) const {
  return plan_.safety_every && std::abs(std::remainder(time - start_, *plan_.safety_every)) <= 2 * slack();
}

double StepClock::next_change(double after, bool jumps_only) const {
  double next = HUGE_VAL;
  for (const auto& series : series_) {
    if (series->is_stepped() || !jumps_only) next = std::min(next, series->next_change(after + slack()));
  }
  return next;
}

double StepClock::next_landing() const {
  const double output = next_output();
  double other = plan_.step ? next_multiple(*plan_.step) : next_change(now_, false);
  if (plan_.safety_every) other = std::min(other, next_multiple(*plan_.safety_every));
  return other < output - slack() ? other : output;
}

TimeStep StepClock::next() const {
  const double landing = next_landing();
  const double longest = std::min(wanted_, plan_.max_step.value_or(HUGE_VAL));
  // Equal steps to the landing, so that no stub of a step is left before it.
  const double count = std::ceil((landing - now_ - slack()) / longest);
  const double end = count <= 1 ? landing : now_ + (landing - now_) / count;
  // BDF2 reaches back a step, which must not be much shorter, nor lie beyond a jump.
  const bool can_reach_back = plan_.is_bdf2 && !was_cut_ && end - now_ <= (greatest_growth + 1) * last_length_ &&
                              next_change(now_ - last_length_, true) >= end - slack();
  return can_reach_back ? TimeStep::bdf2(now_, end, last_length_) : TimeStep::backward_euler(now_, end);
}

bool StepClock::cut() {
  wanted_ = next().length() / 4;
  was_cut_ = true;
  return wanted_ >= std::max(std::min(1e-4, 1e-8 * plan_.duration), 10 * slack());
}

bool StepClock::judge(double error, int order) {
  const TimeStep step = next();
  // Each node that saturates makes the pressure jump, and those times need not be found better than the rest.
  const double resolution = plan_.tolerance / 5 * (now_ - last_change_);
  const double shortest = std::max({first_share * (next_landing() - now_), resolution, 10 * slack()});
  const double factor = error > 0 ? 0.9 * std::pow(error, -1.0 / (order + 1)) : 2;
  if (error > 2 && step.length() > 1.5 * shortest) {
    wanted_ = std::max(step.length() * std::max(factor, 0.1), shortest);
    return false;
  }
  const double limit = was_cut_ ? step.length() : std::max(greatest_growth * step.length(), wanted_);
  if (plan_.step) {
    wanted_ = std::min(*plan_.step, was_cut_ ? wanted_ : 2 * wanted_);
  } else {
    wanted_ = std::min(std::max(factor * step.length(), shortest), limit);
  }
  was_cut_ = false;
  if (next_change(now_, false) <= step.end + slack()) last_change_ = step.end;
  last_length_ = step.length();
  now_ = step.end;
  return true;
}

void StepClock::serialize(Archive& archive) {
  double fixed_step = plan_.step.value_or(0);
  archive("fixed_step", fixed_step);
  archive("now", now_);
  archive("last_change", last_change_);
  archive("wanted", wanted_);
  archive("last_length", last_length_);
  archive("was_cut", was_cut_);
  if (now_ > end_ - slack()) now_ = end_;
  if (fixed_step != plan_.step.value_or(0)) wanted_ = first_length();
}

}  // namespace talus
