#pragma once

#include "solver/equations.hpp"
#include "solver/linear_solver.hpp"

namespace talus {

/// The version of the results' format.
inline constexpr int results_format = 1;

/// Of a stage, in m3; of a steady one, in m3/s.
class WaterBalance {
 public:
  /// Sums the rates as the time scheme does.
  void add(const TimeStep& step, const StepTotals& totals);

  double in() const { return sums_[0]; }
  double out() const { return sums_[1]; }
  double runoff() const { return sums_[2]; }
  double stored() const { return stored_; }
  double error() const;

 private:
  std::array<double, 3> sums_{};
  std::array<double, 3> last_step_{};
  double stored_ = 0;
};

struct StageRecord {
  std::string name;
  Effort effort{};
  WaterBalance water{};
};

struct RunRecord {
  /// "done" or "failed"
  std::string status = "done";
  /// Why it failed.
  std::string message;
  std::vector<std::string> warnings;
  int blocks = 0;
  std::vector<StageRecord> stages;
};

/// The text of summary.json, complete on the root. Collective.
std::string summary_json(const Space& space, const RunRecord& run, const Timings& timings);

}  // namespace talus
