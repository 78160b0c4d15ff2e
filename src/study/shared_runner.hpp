#pragma once

#include "base/progress.hpp"
#include "study/groups.hpp"
#include "study/journal.hpp"
#include "study/methods.hpp"
#include "study/sample_solver.hpp"

namespace talus {

/// Shares out among the groups the samples that are not recorded yet, and gives all ranks the results. A stop, or a
/// journal that cannot be written, is a SharedError. All calls are collective.
class SharedRunner : public Runner {
 public:
  struct Services {
    const Ranks& world;
    Groups& groups;
    SampleSolver& solver;
    /// Null but on the root of a group.
    Journal* journal;
    /// Of the group.
    const StopWatch& stop_watch;
    Progress& progress;
    /// A search tells of its iterations, and of its runs only on a bar.
    bool tells_of_runs;
  };

  SharedRunner(const Services& services, std::vector<Run> recorded);

  std::vector<Run> run(const std::vector<Sample>& samples) override;
  void say(const std::string& line) override;

  /// In order. After a stop, some are missing.
  const std::vector<Run>& runs() const { return runs_; }
  int reused() const { return reused_; }

 private:
  std::vector<Run> solve_all(const std::vector<Run>& wanted);
  void halt(const Error& reason);

  Services services_;
  std::multimap<int, Run> recorded_;
  std::vector<Run> runs_;
  int reused_ = 0;
  /// Why this rank has called the runs off.
  std::optional<Error> halt_;
};

}  // namespace talus
