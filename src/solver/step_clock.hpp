#pragma once

#include <optional>
#include <vector>

#include "base/archive.hpp"
#include "talus/model/value.hpp"

namespace talus {

/// In a stage. More are taken for a slip in a unit.
inline constexpr double most_stage_steps = 1e8;

/// Refuses those of a stage's intervals, given by their keys, that would make more steps. Throws InputError.
void check_intervals(const Entry& stage, std::initializer_list<const char*> keys, double duration);

/// How a transient stage steps. Times count from the stage's start.
struct StepPlan {
  double duration = 0;
  /// Fixed; without it, steps adapt.
  std::optional<double> step;
  std::optional<double> max_step;
  double tolerance = 0.01;
  bool is_bdf2 = false;
  std::optional<double> output_every;
  /// Rising.
  std::vector<double> output_at;
  std::optional<double> safety_every{};
};

/// Chooses the steps of a transient stage. They land on output times, and adaptive ones also where a series changes.
class StepClock {
 public:
  StepClock(const StepPlan& plan, double start, ValueReader::SeriesList series);

  bool is_finished() const { return now_ >= end_; }
  /// The step to try.
  TimeStep next() const;
  /// The first output time after now. The stage's end is one.
  double next_output() const;

  /// Whether a time is a multiple of `safety_every`.
  bool is_safety_time(double time) const;

  /// After a step that did not converge. Returns false if no shorter one is worth trying.
  bool cut();
  /// After a step that converged, with its error over what is allowed and its scheme's order. Returns whether the step
  /// stands, and the clock has moved on.
  bool judge(double error, int order);

  /// The plan may have changed since it was saved.
  void serialize(Archive& archive);

 private:
  double slack() const;
  double first_length() const;
  double next_multiple(double interval) const;
  double next_change(double after, bool jumps_only) const;
  double next_landing() const;

  const StepPlan& plan_;
  double start_;
  double end_;
  ValueReader::SeriesList series_;
  double now_;
  /// When a series last bent or jumped, or else the start.
  double last_change_;
  double wanted_;
  double last_length_ = 0;
  bool was_cut_ = false;
};

}  // namespace talus
