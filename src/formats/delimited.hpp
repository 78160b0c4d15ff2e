#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace talus::formats {

/// Stands for any run of spaces and tabs.
constexpr char blank_separator = ' ';

/// A line of a table; several, where a quoted cell holds line ends.
struct Line {
  std::string_view text;  ///< of a comment, without its mark
  int number = 0;
  bool comment = false;
};

using Cells = std::vector<std::string_view>;

/// The lines that hold more than separators.
std::vector<Line> table_lines(std::string_view text, const std::string& file);

/// The cells of a line, trimmed and unquoted, up to the last that is not empty.
Cells split_cells(std::string_view line, char separator);

/// Whether the cell is a number, a date or a time of day.
bool is_value(std::string_view cell);

/// Whether the cell starts as numbers do.
bool starts_as_number(std::string_view cell);

/// The last lines that are no comments: titles stand at the top, so these are mostly data.
std::vector<Line> data_sample(std::span<const Line> lines);

/// The separator that makes the best table of these lines.
char detect_separator(std::span<const Line> sample);

}  // namespace talus::formats
