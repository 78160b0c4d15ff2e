#include "study/column_history.hpp"

#include <algorithm>
#include <span>

namespace talus {

void ColumnHistory::begin_stage(int stage, double time, bool is_reset) {
  if (std::isnan(latest_)) return;
  if (is_reset) latest_ = 0;
  if (in_stage_[stage]) points_.push_back({stage, time, latest_, true});
}

void ColumnHistory::add(int stage, double time, double value) {
  if (std::isnan(value)) return;
  latest_ = value;
  if (in_stage_[stage]) points_.push_back({stage, time, value, false});
}

double ColumnHistory::taken(Study::Take take) const {
  double found = no_value;
  for (const Point& point : points_) {
    if (point.is_start) continue;
    if (take == Study::Take::last) found = point.value;
    if (take == Study::Take::min) found = std::fmin(found, point.value);
    if (take == Study::Take::max) found = std::fmax(found, point.value);
    if (take == Study::Take::peak) found = std::fmax(found, std::abs(point.value));
  }
  return found;
}

double ColumnHistory::at(double time) const {
  if (std::ranges::all_of(points_, &Point::is_start)) return no_value;
  // Several points may share the time. The end of a step comes first, then the start of one, and then the last of them.
  const auto first = std::ranges::lower_bound(points_, time, {}, &Point::time);
  const auto after = std::ranges::upper_bound(points_, time, {}, &Point::time);
  for (const auto end : {first, after}) {
    if (end == points_.begin() || end == points_.end() || end[-1].stage != end->stage) continue;
    return std::lerp(end[-1].value, end->value, (time - end[-1].time) / (end->time - end[-1].time));
  }
  return after == points_.begin() ? after->value : after[-1].value;
}

double ColumnHistory::first_passage(const Limit& limit, Study::Take take) const {
  const auto margin = [&](const Point& point) {
    return limit.margin(take == Study::Take::peak ? std::abs(point.value) : point.value);
  };
  const auto beyond =
      std::ranges::find_if(points_, [&](const Point& point) { return !point.is_start && margin(point) < 0; });
  if (beyond == points_.end()) return no_value;
  if (beyond == points_.begin()) return beyond->time;
  const Point& before = beyond[-1];
  if (margin(before) < 0) return before.time;
  const double passed = take == Study::Take::peak ? std::copysign(limit.value, beyond->value) : limit.value;
  const double share = (passed - before.value) / (beyond->value - before.value);
  return std::isnan(share) ? beyond->time : std::lerp(before.time, beyond->time, share);
}

TimeCurve ColumnHistory::thinned(std::size_t count) const {
  TimeCurve curve;
  const auto keep = [&curve](const Point& point) {
    curve.times.push_back(point.time);
    curve.values.push_back(point.value);
  };
  // Of the stages before time starts to run, only the state that they leave is drawn.
  std::size_t first = 0;
  while (first + 1 < points_.size() && points_[first + 1].time == points_[0].time) ++first;
  const std::size_t stride = 2 * (points_.size() / count + 1);
  for (; first < points_.size(); first += stride) {
    const auto stretch = std::span(points_).subspan(first, std::min(stride, points_.size() - first));
    const auto [least, most] = std::ranges::minmax_element(stretch, {}, &Point::value);
    keep(*std::min(least, most));
    if (least != most) keep(*std::max(least, most));
  }
  if (!points_.empty() && curve.times.back() < points_.back().time) keep(points_.back());
  return curve;
}

}  // namespace talus
