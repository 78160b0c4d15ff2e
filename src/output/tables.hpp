#pragma once

#include "output/csv_files.hpp"
#include "output/field_sampler.hpp"
#include "solver/equations.hpp"

// The results that are tables. Only the root writes them.

namespace talus {

using ProbeSamples = std::vector<std::vector<FieldSample>>;

struct HistoryColumn {
  std::string name;
  Unit unit;
};

/// Those that follow the stage and the time.
std::vector<HistoryColumn> history_columns(const Case& model);
/// Their values at a step.
std::vector<double> history_row(const Case& model, const ProbeSamples& samples, const StepTotals& totals,
                                const std::vector<double>& figures);

/// history.csv: a row for each step, with the point probes and the totals of the boundaries that conditions name.
class History {
 public:
  static constexpr const char* name = "history.csv";

  History(const Case& model, CsvFiles& files);

  void add(const Stage& stage, double time, const ProbeSamples& samples, const StepTotals& totals,
           const std::vector<double>& figures);

 private:
  const Case& model_;
  CsvFile& file_;
};

/// lines/PROBE.csv: a row for each point and output time.
class Lines {
 public:
  static std::string name_of(const Probe& probe) { return "lines/" + probe.name + ".csv"; }

  Lines(const Case& model, CsvFiles& files);

  void add(const Stage& stage, double time, const ProbeSamples& samples);

 private:
  const Case& model_;

  std::map<std::size_t, CsvFile&> files_;
};

inline std::string series_file_name(const Series& series) { return "series/" + series.name() + ".csv"; }
inline std::string set_file_name(const Fracture& set) { return "fractures/" + set.name + ".csv"; }
void write_series(const Series& series, const std::filesystem::path& folder);

}  // namespace talus
