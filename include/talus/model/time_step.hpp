#pragma once

namespace talus {

/// A step in time (s from the run's start), or an instant if it has no length.
///
/// Every conserved amount follows: change in this step = carry * change in the last step + weight * rate at the end.
/// Backward Euler has no carry, and the step's length as its weight.
struct TimeStep {
  double start = 0;
  double end = 0;
  double weight = 0;
  double carry = 0;
  double last_length = 0;

  static TimeStep instant(double time) { return {time, time}; }
  static TimeStep backward_euler(double start, double end) { return {start, end, end - start}; }

  static TimeStep bdf2(double start, double end, double last_length) {
    const double ratio = (end - start) / last_length;
    return {start, end, (end - start) * (1 + ratio) / (1 + 2 * ratio), ratio * ratio / (1 + 2 * ratio), last_length};
  }

  double length() const { return end - start; }
};

}  // namespace talus
