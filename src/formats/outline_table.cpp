#include "formats/outline_table.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "formats/number_column.hpp"
#include "formats/number_spelling.hpp"
#include "formats/point_welder.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

using Columns = std::vector<std::size_t>;

/// 0, 1 or 2 for names such as "x", "Y (m)" and "elevation_m"; 3 for any other.
int axis_named(const std::string& name) {
  std::string word = folded(name);
  word.erase(std::min(word.find_first_of(" _([/"), word.size()));
  if (is_one_of(word, {"x", "east", "easting", "distance", "chainage", "offset"})) return 0;
  if (is_one_of(word, {"y", "north", "northing"})) return 1;
  return is_one_of(word, {"z", "elevation", "height", "level"}) ? 2 : 3;
}

/// The columns that the header names as axes, in the axes' order; failing that, all that hold numbers.
Columns coordinate_columns(const Table& table) {
  std::array<Columns, 4> by_axis;
  Columns numeric;
  const Cells first_row = table.row_cells(0);
  for (const std::size_t column : table.columns()) {
    by_axis[axis_named(table.name(column))].push_back(column);
    if (column < first_row.size() && (is_number(first_row[column]) || starts_as_number(first_row[column])))
      numeric.push_back(column);
  }
  Columns named;
  for (int axis = 0; axis < 3; ++axis) {
    if (by_axis[axis].size() == 1) named.push_back(by_axis[axis].front());
  }
  if (named.size() >= 2) return named;
  return table.columns().size() == 2 ? table.columns() : numeric;
}

std::vector<double> coordinates(const Table& table, std::size_t column) {
  std::vector<double> values = number_column(table, column);
  const auto gap = std::find_if(values.begin(), values.end(), [](double value) { return std::isnan(value); });
  if (gap == values.end()) return values;
  throw InputError(table.place(gap - values.begin()), "the corner lacks a coordinate", "Fill it in, or remove the row");
}

bool is_constant(const std::vector<double>& values) {
  return std::equal(values.begin() + 1, values.end(), values.begin());
}

}  // namespace

std::vector<Vec3> parse_outline_table(std::string_view text, const std::string& file) {
  const Table table(text, file, {});
  const Columns columns = coordinate_columns(table);
  std::vector<std::vector<double>> axes;
  if (columns.size() <= 3) {
    for (const std::size_t column : columns) axes.push_back(coordinates(table, column));
  }
  if (axes.size() == 3) {
    // A section may be given in any plane of the axes; named points in space are seen from above.
    const auto flat = std::find_if(axes.rbegin(), axes.rend(), is_constant);
    if (flat != axes.rend()) {
      axes.erase(std::next(flat).base());
    } else if (axis_named(table.name(columns[0])) == 0 && axis_named(table.name(columns[1])) == 1) {
      axes.pop_back();
    }
  }
  if (axes.size() != 2) {
    throw InputError(table.place(0),
                     fmt::format("the table has {} columns of numbers, and an outline takes two", columns.size()),
                     "Name the coordinates x and y in a header");
  }
  std::vector<Vec3> points;
  Bounds bounds;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    bounds.add(points.emplace_back(axes[0][row], axes[1][row]), table.place(row));
  }
  return points;
}

}  // namespace talus::formats
