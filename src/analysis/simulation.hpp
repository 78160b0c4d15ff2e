#pragma once

#include "analysis/stage_terms.hpp"
#include "analysis/standing_ground.hpp"
#include "base/progress.hpp"
#include "output/results.hpp"

namespace talus {

/// What a stage type works with. All calls are collective.
class Simulation {
 public:
  Simulation(const Space& whole, Results& results, RunRecord& record, Progress& progress, Timings& timings)
      : whole_(whole), results_(results), record_(record), progress_(progress), timings_(timings) {}

  void run_stage(int stage);

  const Case& model() const { return whole_.model(); }
  const State& state() const { return state_; }
  Progress& progress() { return progress_; }
  Timings& timings() { return timings_; }

  // Of the stage under way.
  int stage() const { return stage_; }
  /// Of the ground that stands.
  const Space& space() const { return ground_->space(); }
  const Standing& standing() const { return model().stages[stage_].standing; }
  Equations& equations() { return *equations_; }
  Effort& effort() { return record_.stages.back().effort; }
  /// Those that its conditions and sources follow.
  ValueReader::SeriesList series() const;

  /// Ends the step that the equations have begun with this solution.
  void commit(const Unknowns& unknowns);
  /// Writes the state as a step of the results, with what was found of its safety.
  void record(bool is_output_time, const Assessment& assessment = {});
  void record_permeability(const Tensor& permeability) { record_.stages.back().permeability = permeability; }
  void warn(const std::string& words);

  // These end the run, and keep the last accepted state among the results.
  [[noreturn]] void give_up(const std::string& cause, const std::string& remedy);
  /// `movement` is how the ground gives way, under a share of the load that the stage or the step adds.
  [[noreturn]] void collapse(double load_share, NodalValues movement);

 private:
  void build_ground();
  void keep_least(const Assessment& assessment, const FieldSampler& sampler);
  [[noreturn]] void stop(const std::string& message);

  const Space& whole_;
  Results& results_;
  RunRecord& record_;
  Progress& progress_;
  Timings& timings_;
  int stage_ = 0;
  std::unique_ptr<StandingGround> ground_;
  State state_;
  std::unique_ptr<Equations> equations_;
  /// Of the last step that was solved.
  StepTotals totals_;
  bool state_is_written_ = true;
};

}  // namespace talus
