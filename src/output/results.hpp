#pragma once

#include "output/field_files.hpp"
#include "output/probes.hpp"
#include "output/summary.hpp"
#include "output/tables.hpp"

namespace talus {

namespace report {
class Recorder;
}

/// All that a run or a check writes into its folder. All calls are collective.
class Results {
 public:
  enum class Purpose { run, check };

  /// Leaves the folder as it was if a probe is misplaced.
  Results(const Space& space, std::filesystem::path folder, Purpose purpose, Timings& timings);
  ~Results();

  /// Whenever other ground stands. Samplers have to be of this space from then on.
  void place_probes(const Space& standing) { probes_.place(standing); }
  /// After each accepted step. Given the stage's `effort` so far, the report plots the iterations of each step.
  void add_step(int stage, double time, const FieldSampler& sampler, const StepTotals& totals, const Effort& effort,
                const std::vector<double>& figures);
  /// At output times: the lines and the fields.
  void add_output(int stage, double time, const FieldSampler& sampler);
  /// Makes the sampler's mechanism the one that the report shows for a stage.
  void show_mechanism(int stage, double time, const FieldSampler& sampler);
  /// Also after a failure.
  void finish(const RunRecord& run);

 private:
  std::vector<std::string> file_names(Purpose purpose) const;

  const Space& space_;
  std::filesystem::path folder_;
  Timings& timings_;
  Probes probes_;
  /// On the root.
  std::optional<History> history_;
  std::optional<Lines> lines_;
  std::optional<FieldFiles> fields_;
  std::unique_ptr<report::Recorder> report_;
};

}  // namespace talus
