#pragma once

#include "output/balance.hpp"
#include "physics/block_energy.hpp"
#include "physics/tip_intensity.hpp"
#include "solver/linear_solver.hpp"
#include "stability/assessment.hpp"

namespace talus {

/// The version of the results' format.
inline constexpr int results_format = 1;

/// Of a load that the ground could not carry.
struct Collapse {
  double load_share;
  Slide slide;
};

struct StageRecord {
  std::string name;
  Effort effort{};
  PerSubstance<Balance> balances{};
  /// Each at the time of its least factor.
  Assessment least{};
  std::optional<Collapse> collapse{};
  /// At its end; NaN for a bar that is absent.
  std::vector<double> bar_forces{};
  /// At its end.
  std::vector<double> fracture_safety{};
  /// m2
  std::optional<Tensor> permeability{};
  /// Hz
  std::vector<double> frequencies{};
  /// The largest against the bottom since the motion began, at the end of a dynamic stage; and where that is.
  std::optional<std::array<Vec3, 2>> permanent_displacement{};
  /// At its end.
  std::vector<TipIntensity> tips{};
  /// At the end of a stage with large displacement.
  std::optional<BlockEnergy> energy{};
};

struct RunRecord {
  /// "done", "stopped" or "failed"
  std::string status = "done";
  /// Why it did not finish.
  std::string message;
  std::vector<std::string> warnings;
  int blocks = 0;
  /// From which it went on; 0 if it started afresh.
  double restart_time = 0;
  std::vector<StageRecord> stages;
};

/// A stage's entry in summary.json.
std::string stage_summary_json(const Case& model, int stage, const StageRecord& record);
/// The text of summary.json, complete on the root. Collective.
std::string summary_json(const Space& space, const RunRecord& run, const Timings& timings);

}  // namespace talus
