#pragma once

#include "study/methods.hpp"
#include "study/variants.hpp"

namespace talus {

/// All that a study has come to.
struct StudyRecord {
  /// "done", "stopped" or "failed"
  std::string status = "done";
  /// Why it did not finish.
  std::string message;
  std::vector<Run> runs;
  int reused = 0;
  Findings findings;
  int ranks = 1;
  int groups = 1;
  double seconds = 0;
};

/// Those that write_study() writes. `model` is the case of a trial sample.
std::vector<std::string> study_file_names(const Case& model);

/// study.csv, study.json and the report.
void write_study(const std::filesystem::path& folder, const CaseSource& source, const Case& model, const Plan& plan,
                 const StudyRecord& record);

}  // namespace talus
