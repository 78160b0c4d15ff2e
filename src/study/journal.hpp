#pragma once

#include <fstream>
#include <map>

#include "study/variants.hpp"

// The record from which a study goes on: in study_runs/, the case that it is of, and for each group of ranks a file
// with a line of JSON for each run.

namespace talus {

std::string journal_line(const Run& run);
/// A line that a kill has cut short is passed over.
std::vector<Run> parse_journal(const std::string& lines);

/// The files that so many groups write, from the folder of results.
std::vector<std::string> journal_names(int groups);

/// The lines in a folder. Throws InputError, and changes nothing, if they are of another case.
std::string recorded_lines(const std::filesystem::path& folder, const CaseSource& source, const Study& study);
void record_case(const std::filesystem::path& folder, const CaseSource& source, const Study& study);

/// A group's file, to which runs are added as they end.
class Journal {
 public:
  Journal(const std::filesystem::path& folder, int group);

  void add(const std::string& line);

 private:
  std::filesystem::path file_;
  std::ofstream stream_;
};

}  // namespace talus
