#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/delimited.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {

/// The rows of data in delimited text, without titles, comments, unit rows and footers. The text must outlive it.
class Table {
 public:
  /// The `wanted` column names tell the header from other lines.
  Table(std::string_view text, std::string file, const std::vector<std::string>& wanted);

  std::size_t rows() const { return rows_.size(); }
  char separator() const { return separator_; }
  int line(std::size_t row) const { return rows_[row].number; }
  Place place(std::size_t row) const { return {file_, line(row)}; }

  /// The columns that have a name or any content.
  const std::vector<std::size_t>& columns() const { return columns_; }

  /// Empty without a header.
  std::string name(std::size_t column) const { return column < header_.size() ? header_[column] : std::string(); }

  /// The column of that name, in any case and with or without a unit in brackets. Errors point to the case's `key`.
  std::size_t column(const std::string& name, const std::string& key) const;

  Cells row_cells(std::size_t row) const;
  Cells column_cells(std::size_t column) const;

 private:
  std::size_t find_named_header(const std::vector<Line>& lines, const std::vector<std::string>& wanted);
  std::size_t find_first_row(const std::vector<Line>& lines) const;
  void find_header_above(const std::vector<Line>& lines, std::size_t first_row);
  void set_header(const Line& line);
  bool is_data(const Line& line) const;
  bool is_footer(const Line& line) const;
  void measure(const std::vector<Line>& sample);
  void check_rows();

  std::string file_;
  char separator_ = ',';
  std::size_t key_column_ = 0;  ///< the first that holds numbers or dates
  std::size_t usual_width_ = 0;
  bool joins_times_ = false;  ///< blanks both separate the cells and stand inside the dates
  std::vector<std::string> header_;
  Line header_line_;
  std::vector<Line> rows_;
  std::vector<std::size_t> columns_;
};

}  // namespace talus::formats
