#include "formats/number_column.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "formats/number_spelling.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

/// Counts the cells that are numbers with only one of the marks.
struct Votes {
  std::size_t point = 0;
  std::size_t comma = 0;

  void add(const Cells& cells) {
    for (const std::string_view cell : cells) {
      const bool with_point = spelled_number(cell, DecimalMark::point).has_value();
      const bool with_comma = spelled_number(cell, DecimalMark::comma).has_value();
      point += with_point && !with_comma ? 1 : 0;
      comma += with_comma && !with_point ? 1 : 0;
    }
  }
  bool any() const { return point + comma > 0; }
  DecimalMark winner() const { return comma > point ? DecimalMark::comma : DecimalMark::point; }
};

/// For a column in which every mark has three digits after it, as in 1,174, and a table that offers no other hint.
DecimalMark customary_mark(const Table& table, const Cells& cells, std::size_t row) {
  const bool semicolons = table.separator() == ';';
  if (contains(cells[row], ",")) {
    if (semicolons) return DecimalMark::comma;
  } else {
    const auto in_hundreds = [](std::string_view cell) { return cell.size() == 3 && to_integer(cell) >= 100; };
    if (!semicolons || std::none_of(cells.begin(), cells.end(), in_hundreds)) return DecimalMark::point;
  }
  throw InputError(table.place(row),
                   fmt::format("the mark in {} could set off decimals or thousands", excerpt(cells[row])),
                   "Save the table with decimal points and commas between its columns, and without thousands marks");
}

DecimalMark decimal_mark(const Table& table, const Cells& cells) {
  Votes votes;
  votes.add(cells);
  if (votes.any()) return votes.winner();
  const auto unclear = std::find_if(cells.begin(), cells.end(), [](std::string_view cell) {
    return spelled_number(cell, DecimalMark::point) != spelled_number(cell, DecimalMark::comma);
  });
  if (unclear == cells.end()) return DecimalMark::point;
  constexpr std::size_t telling_rows = 1000;
  for (std::size_t row = 0; row < std::min(table.rows(), telling_rows); ++row) votes.add(table.row_cells(row));
  if ((votes.point > 0) != (votes.comma > 0)) return votes.winner();
  return customary_mark(table, cells, unclear - cells.begin());
}

}  // namespace

std::vector<double> number_column(const Table& table, std::size_t column) {
  const Cells cells = table.column_cells(column);
  const DecimalMark mark = decimal_mark(table, cells);
  std::vector<double> numbers(cells.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (const std::optional<double> number = spelled_number(cells[row], mark)) {
      numbers[row] = *number;
    } else if (is_number(cells[row])) {
      throw InputError(table.place(row),
                       fmt::format("{} has another decimal mark than the rest of its column", excerpt(cells[row])),
                       fmt::format("Write a decimal {} throughout", mark == DecimalMark::point ? "point" : "comma"));
    } else if (!is_missing(cells[row])) {
      const std::string name = table.name(column).empty() ? std::to_string(column + 1) : excerpt(table.name(column));
      throw InputError(table.place(row), fmt::format("{} in column {} is not a number", excerpt(cells[row]), name),
                       "Correct the cell, or check that this is the right column");
    }
  }
  return numbers;
}

}  // namespace talus::formats
