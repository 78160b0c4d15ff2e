#pragma once

#include "solver/equations.hpp"
#include "solver/linear_solver.hpp"
#include "stability/assessment.hpp"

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

/// Of a load that the ground could not carry.
struct Collapse {
  double load_share;
  Slide slide;
};

struct StageRecord {
  std::string name;
  Effort effort{};
  WaterBalance water{};
  /// Each at the time of its least factor.
  Assessment least{};
  std::optional<Collapse> collapse{};
  /// At its end; NaN for a bar that is absent.
  std::vector<double> bar_forces{};
  /// At its end.
  std::vector<double> fracture_safety{};
  /// m2
  std::optional<Tensor> permeability{};
};

/// Whether a stage's flows are mere rounding, so that their relative error means nothing.
bool is_still(const Case& model, const Stage& stage, const WaterBalance& water);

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
