#pragma once

#include "study/plan.hpp"

namespace talus {

/// One column of a run's history, in the stages that count. Whatever it cannot tell is NaN.
class ColumnHistory {
 public:
  explicit ColumnHistory(std::vector<bool> in_stage) : in_stage_(std::move(in_stage)) {}

  /// A stage starts from the last value before it, or from 0 if that `is_reset`.
  void begin_stage(int stage, double time, bool is_reset);
  /// NaN is passed over.
  void add(int stage, double time, double value);

  double taken(Study::Take take) const;
  /// Linear within a stage, and constant before its first value and after its last.
  double at(double time) const;
  /// When the value, or with `peak` its size, first passes a limit.
  double first_passage(const Limit& limit, Study::Take take) const;
  /// At most about `count` points, which keep the extremes.
  TimeCurve thinned(std::size_t count) const;

 private:
  struct Point {
    int stage;
    double time;
    double value;
    /// It serves only to interpolate.
    bool is_start;
  };

  std::vector<bool> in_stage_;
  std::vector<Point> points_;
  double latest_ = no_value;
};

}  // namespace talus
