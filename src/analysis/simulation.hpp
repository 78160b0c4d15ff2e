#pragma once

#include "analysis/checkpoints.hpp"
#include "analysis/stage_terms.hpp"
#include "analysis/standing_ground.hpp"
#include "analysis/stop_watch.hpp"
#include "base/progress.hpp"
#include "output/result_sink.hpp"
#include "output/summary.hpp"

namespace talus {

/// What a stage type works with. All calls are collective.
class Simulation {
 public:
  /// The parts of a run that it works with.
  struct Services {
    ResultSink& results;
    RunRecord& record;
    Progress& progress;
    Timings& timings;
    /// Null for a run that leaves none, also when it is stopped.
    Checkpoints* checkpoints;
    const StopWatch& stop_watch;
    /// Whether warnings go to standard error, besides the record.
    bool prints_warnings = true;
  };

  Simulation(const Space& whole, const Services& services)
      : whole_(whole),
        results_(services.results),
        record_(services.record),
        progress_(services.progress),
        timings_(services.timings),
        checkpoints_(services.checkpoints),
        stop_watch_(services.stop_watch),
        prints_warnings_(services.prints_warnings) {}

  /// Takes up the state of a checkpoint, and reads its arrays into `saved`.
  void resume(Checkpoints::Saved& saved);
  /// All stages, or what is left of them. A stop is a SharedError of status `stopped`.
  void run();

  /// As it was read. The sheets that have grown are in that of space().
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
  StageRecord& stage_record() { return record_.stages.back(); }
  Effort& effort() { return record_.stages.back().effort; }
  /// Those that its conditions and sources follow.
  ValueReader::SeriesList series() const;

  /// A stage of several steps names what it carries from one to the next, which checkpoints then keep. After a restart
  /// that is loaded at once. A stage that names nothing is over with its first recorded step.
  void remember(std::function<void(Archive&)> serialize_stage);
  /// For a step with long work between its commit and its record: a stop meanwhile goes back to how all is now.
  void mark_fallback();
  void reject_step();

  /// Adds sheets to the fractures. The state passes to the new cover, as does `guess`, and the equations are made anew.
  /// Until the next commit, a stop or a rejected step takes it back.
  void grow(const std::vector<Sheet>& sheets, State* guess = nullptr);
  /// In place of a commit, for a state that stays as it is.
  void keep_growth();

  /// Ends the step that the equations have begun with this solution.
  void commit(const Unknowns& unknowns);
  /// The same for a scheme that ends its steps itself: `finish` takes the state to the end of `step`.
  void commit(const TimeStep& step, const std::function<StepTotals(State&)>& finish);
  /// Writes the state as a step of the results, with what was found of its safety, and any checkpoint that is due.
  void record(bool is_output_time, const Assessment& assessment = {});
  void record_permeability(const Tensor& permeability) { record_.stages.back().permeability = permeability; }
  /// For what a scheme keeps in the state, between the steps.
  void change_state(const std::function<void(State&)>& change) { change(state_); }
  /// Writes a mode's shape as an output. The last one records the stage's step.
  void show_mode(ShownMode mode, bool is_last);
  void warn(const std::string& words);

  /// What collapse() throws while the stage has asked for it, since the next one can follow the ground that falls.
  struct Collapsed : std::exception {};
  void hand_over_collapse(bool does) { hands_over_ = does; }

  // These end the run, and keep the last accepted state among the results.
  [[noreturn]] void give_up(const std::string& cause, const std::string& remedy);
  /// `movement` is how the ground gives way, under a share of the load that the stage or the step adds.
  [[noreturn]] void collapse(double load_share, NodalValues movement);

 private:
  void run_stage(bool is_resumed);
  void finish_stage();
  void build_ground(std::shared_ptr<const GrownModel> grown);
  void build_equations();
  void show_ground();
  /// Leaves the equations as they are, since they may be at work.
  void take_back_growth();
  void keep_least(const Assessment& assessment, const FieldSampler& sampler);
  [[noreturn]] void fail(const std::string& message);

  // In simulation_checkpoints.cpp.
  void serialize(Archive& archive);
  Checkpoints::Position position() const;
  void write_checkpoint();
  void stop_if_asked();

  const Space& whole_;
  ResultSink& results_;
  RunRecord& record_;
  Progress& progress_;
  Timings& timings_;
  Checkpoints* checkpoints_;
  const StopWatch& stop_watch_;
  bool prints_warnings_;
  int stage_ = 0;
  std::shared_ptr<const StandingGround> ground_;
  State state_;
  /// Those two before the growth of the step under way.
  std::optional<std::pair<std::shared_ptr<const StandingGround>, State>> ungrown_;
  /// What the results and the equations refer to.
  std::shared_ptr<const StandingGround> shown_ground_;
  std::shared_ptr<const StandingGround> solved_ground_;
  bool hands_over_ = false;
  std::unique_ptr<Equations> equations_;
  /// Of the last step that was solved.
  StepTotals totals_;
  bool state_is_written_ = true;
  bool state_is_recorded_ = true;
  /// Those that the stages have given, which a restart would not meet again.
  std::vector<std::string> warnings_;
  /// Without the work on a step that is under way, which a restart does again.
  Effort settled_effort_;
  std::function<void(Archive&)> serialize_stage_;
  std::optional<Memento> resumed_stage_;
  std::optional<Memento> fallback_;
  std::shared_ptr<const StandingGround> fallback_ground_;
};

}  // namespace talus
