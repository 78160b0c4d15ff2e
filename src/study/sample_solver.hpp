#pragma once

#include <memory>

#include "analysis/stop_watch.hpp"
#include "study/variants.hpp"

namespace talus {

struct Cover;
class Space;

/// Runs samples one after the other on a group of ranks, without writing files, and keeps the cut cover for as long as
/// their geometry is the same. All calls are collective.
class SampleSolver {
 public:
  SampleSolver(const Ranks& ranks, const CaseSource& source, const Plan& plan, const StopWatch& stop_watch);
  ~SampleSolver();

  /// Does what `talus check` does, and throws what it finds. Its warnings are returned, and left out of later runs.
  std::vector<std::string> examine_sample(const Sample& sample);

  /// Whole on the root. A failure is in its status; a stop is thrown, and so is what only some of the ranks meet.
  Run solve(int number, const Sample& sample);

 private:
  /// Returns whether it had to build the cover.
  bool with_space(const Sample& sample, Timings& timings, const std::function<void(const Space&)>& work);
  void simulate(const Space& space, Timings& timings, Run& run) const;

  const Ranks& ranks_;
  const CaseSource& source_;
  const Plan& plan_;
  const StopWatch& stop_watch_;
  std::unique_ptr<Cover> cover_;
  std::string geometry_;
  std::vector<std::string> common_warnings_;
};

}  // namespace talus
