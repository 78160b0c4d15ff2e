#pragma once

#include "base/progress.hpp"
#include "output/results.hpp"

namespace talus {

/// What a stage type works with. All calls are collective.
class Simulation {
 public:
  Simulation(const Space& space, State state, Results& results, RunRecord& record, Progress& progress, Timings& timings)
      : space_(space),
        state_(std::move(state)),
        results_(results),
        record_(record),
        progress_(progress),
        timings_(timings) {}

  void run_stage(int stage);

  const Space& space() const { return space_; }
  const Case& model() const { return space_.model(); }
  const State& state() const { return state_; }
  Progress& progress() { return progress_; }

  // Of the stage under way.
  Equations& equations() { return *equations_; }
  Effort& effort() { return record_.stages.back().effort; }
  /// Those that its conditions and sources follow.
  ValueReader::SeriesList series() const;

  /// Ends the step that the equations have begun with this solution, and records it.
  void accept(const Unknowns& unknowns, bool is_output_time);
  /// Ends the run for want of convergence, keeping the last accepted state among the results.
  [[noreturn]] void give_up(const std::string& cause, const std::string& remedy);

 private:
  const Space& space_;
  State state_;
  Results& results_;
  RunRecord& record_;
  Progress& progress_;
  Timings& timings_;
  int stage_ = 0;
  std::unique_ptr<Equations> equations_;
  bool state_is_written_ = true;
};

/// The terms of a stage's equations. `state` is the one that it starts from.
std::vector<TermPointer> stage_terms(const Space& space, int stage, const State& state);

}  // namespace talus
