#pragma once

#include "study/column_history.hpp"

namespace talus {

struct Case;
struct RunRecord;

/// Of an output's or an observation's table. All three throw InputError for a name that the case does not have.
Unit unit_of_result(const Entry& table, const Case& model);
/// By stage, whether an output is taken from it.
std::vector<bool> stages_of_output(const Entry& table, const Case& model);
/// Those that lie within the run. A single `value` has no time.
TimeCurve measurements_of(const Observation& observation, const Case& model);

/// Takes a study's outputs and residuals from one run.
class Readings {
 public:
  /// Throws InputError for what the case cannot give.
  Readings(const Plan& plan, const Case& model);

  /// As history_row() gives it.
  void add_row(int stage, double time, const std::vector<double>& row);
  /// Once the run has ended, and its status is set.
  void fill(Run& run, const RunRecord& record) const;

 private:
  struct Column {
    /// In the rows; -1 for a figure.
    int index;
    bool is_displacement;
    ColumnHistory history;
  };

  void follow(const Entry& table, std::vector<bool> in_stage);
  double output_of(std::size_t index, const RunRecord& record) const;
  void add_residuals(Run& run) const;

  const Plan& plan_;
  const Case& model_;
  /// Of the outputs, and then of the observations.
  std::vector<Column> columns_;
  std::vector<TimeCurve> measurements_;
  int stage_ = 0;
  double time_ = 0;
};

}  // namespace talus
