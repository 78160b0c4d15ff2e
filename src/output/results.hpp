#pragma once

#include "output/field_files.hpp"
#include "output/probes.hpp"
#include "output/result_sink.hpp"
#include "output/summary.hpp"
#include "output/tables.hpp"

namespace talus {

namespace report {
class Recorder;
}

/// All that a run or a check writes into its folder. All calls are collective.
class Results : public ResultSink {
 public:
  enum class Purpose { run, check };

  /// Refuses a misplaced probe or a foreign file, and writes nothing yet.
  Results(const Space& space, std::filesystem::path folder, Purpose purpose, Timings& timings);
  ~Results() override;

  /// Starts the files, or goes on from what was saved at a checkpoint of this time. Returns warnings.
  std::vector<std::string> open(const Memento* saved = nullptr, double time = 0);
  /// Also forces the files onto the disk.
  void save(Archive& archive, double time) override;

  void follow_ground(const Space& whole, const Space& standing) override;
  void add_step(int stage, double time, const FieldSampler& sampler, const StepTotals& totals, const Effort& effort,
                const std::vector<double>& figures) override;
  void add_output(int stage, double time, const FieldSampler& sampler) override;
  void show_mechanism(int stage, double time, const FieldSampler& sampler) override;
  /// Also after a failure or a stop.
  void finish(const RunRecord& run);

 private:
  std::vector<std::string> file_names() const;
  void open_tables(Archive& saved, double time);

  /// As the case gives it, and as its fractures have grown.
  const Space& space_;
  const Space* present_ = &space_;
  std::filesystem::path folder_;
  Purpose purpose_;
  Timings& timings_;
  Probes probes_;
  // These three are on the root.
  CsvFiles tables_;
  std::optional<History> history_;
  std::optional<Lines> lines_;
  std::optional<FieldFiles> fields_;
  std::unique_ptr<report::Recorder> report_;
};

}  // namespace talus
