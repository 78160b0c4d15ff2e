#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace talus {

/// Quoted if need be. Names that a spreadsheet would take for formulas are refused when the case is read.
std::string csv_cell(const std::string& text);

/// A table that grows row by row. Numbers keep all their digits, and NaN is an empty cell.
class CsvFile {
 public:
  /// How far a table whose second column is the time had come.
  struct Mark {
    long long rows = 0;
    double time = 0;
  };

  CsvFile(std::filesystem::path file, const std::vector<std::string>& header);
  /// Goes on with a file from a mark, and drops what follows that. The file keeps its columns, and gains those of
  /// `header` that it lacks. It may turn out to have fewer rows than the mark.
  CsvFile(std::filesystem::path file, const std::vector<std::string>& header, const Mark& mark);

  long long rows() const { return rows_; }

  /// `label` is the first cell, unless it is empty.
  void add_row(const std::string& label, const std::vector<double>& numbers);
  /// Throws an Error if anything could not be written.
  void flush();

 private:
  /// Returns the bytes that the header and the rows up to the mark take.
  std::uintmax_t count_rows(const Mark& mark);
  void widen(const std::vector<std::string>& columns, std::size_t added);

  std::filesystem::path file_;
  std::ofstream stream_;
  /// For each column of the file, its place among the cells of a row that is added, or -1.
  std::vector<int> places_;
  long long rows_ = 0;
};

}  // namespace talus
