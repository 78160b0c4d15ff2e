#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace talus {

/// A table that grows row by row. Numbers keep all their digits, and NaN is an empty cell.
class CsvFile {
 public:
  CsvFile(std::filesystem::path file, const std::vector<std::string>& header);

  /// `label` is the first cell, unless it is empty.
  void add_row(const std::string& label, const std::vector<double>& numbers);
  /// Throws an Error if anything could not be written.
  void flush();

 private:
  std::filesystem::path file_;
  std::ofstream stream_;
};

}  // namespace talus
