#pragma once

#include <map>
#include <variant>

#include "study/plan.hpp"

// The types of study. Each chooses its samples and draws its conclusions alike on all ranks, and knows nothing of cases
// or MPI. So a study is resumed by doing it again, with the runs that are recorded.

namespace talus {

class Runner {
 public:
  virtual ~Runner() = default;

  /// In order. They may be run side by side, so the more at once the better.
  virtual std::vector<Run> run(const std::vector<Sample>& samples) = 0;
  /// Tells the user how a search goes.
  virtual void say(const std::string& /*line*/) {}
};

/// For a search, which may come back to a point: runs no sample twice.
class RunMemory {
 public:
  explicit RunMemory(Runner& runner) : runner_(runner) {}

  std::vector<Run> run(const std::vector<Sample>& samples);
  Run run_one(const Sample& sample) { return run({sample})[0]; }

 private:
  Runner& runner_;
  std::map<std::vector<double>, Run> known_;
};

/// What study.json gains.
struct Findings {
  using Path = std::vector<std::string>;
  using Value = std::variant<double, int, std::vector<double>>;

  std::vector<std::pair<Path, Value>> figures;
  std::vector<std::string> warnings;

  void add(Path path, Value value) { figures.emplace_back(std::move(path), std::move(value)); }
  /// A figure for each parameter, under its key.
  void add_by_key(const Plan& plan, const Path& path, const std::vector<double>& values);
};

/// No study makes more.
inline constexpr double most_runs = 2e6;

/// The runs that a study makes, or in a search those that it needs at once.
double planned_runs(const Plan& plan);
bool is_search(const Plan& plan);

/// Calls the one below that the plan asks for. A search that cannot go on throws an Error of status no_convergence.
Findings carry_out(const Plan& plan, Runner& runner);

Findings sweep(const Plan& plan, Runner& runner);
Findings sample_at_random(const Plan& plan, Runner& runner);
Findings find_design_point(const Plan& plan, Runner& runner);
Findings screen_by_morris(const Plan& plan, Runner& runner);
Findings find_sobol_indices(const Plan& plan, Runner& runner);
Findings bound_by_intervals(const Plan& plan, Runner& runner);
Findings calibrate(const Plan& plan, Runner& runner);

/// The moments and quantiles of the outputs, and the probability of failure, from runs that are a fair sample.
void add_statistics(const Plan& plan, const std::vector<Run>& runs, Findings& findings);
/// The least and the greatest of each output.
void add_extremes(const Plan& plan, const std::vector<Run>& runs, Findings& findings);

/// Ends a search because of a run that gave it nothing. `which` names the run.
[[noreturn]] void give_up_at(const Run& run, const std::string& which, const std::string& remedy);

}  // namespace talus
