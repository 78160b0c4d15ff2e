#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

#include "formats/fracture_file.hpp"
#include "formats/limits.hpp"
#include "formats/number_column.hpp"
#include "formats/number_spelling.hpp"
#include "formats/text.hpp"
#include "geometry/polygon.hpp"
#include "talus/base/units.hpp"

namespace talus {
namespace {

using namespace formats;
using Names = std::vector<std::string>;

/// A header that a table of fractures may have.
struct Layout {
  enum class Row { trace, vertex, disk };
  int dimension;
  Row row;
  Names names;
};

const std::vector<Layout>& layouts() {
  using enum Layout::Row;
  static const std::vector<Layout> all{{2, trace, {"x1", "y1", "x2", "y2"}},
                                       {2, trace, {"start_x", "start_y", "end_x", "end_y"}},
                                       {3, disk, {"x", "y", "z", "dip", "dip_direction", "radius"}},
                                       {3, vertex, {"id", "x", "y", "z"}},
                                       {2, vertex, {"id", "x", "y"}}};
  return all;
}

const char* header_remedy(int dimension) {
  return dimension == 2 ? "Head the columns x1,y1,x2,y2 for straight traces, or id,x,y for polylines"
                        : "Head the columns id,x,y,z for polygons, or x,y,z,dip,dip_direction,radius for disks";
}

std::string bare_name(std::string_view name) { return folded(name.substr(0, name.find_first_of("(["))); }

/// The layout that a line above the numbers names, if any.
const Layout* find_layout(const std::vector<Line>& lines, char separator, int dimension) {
  constexpr std::size_t longest_preamble = 5000;
  for (const Line& line : std::span(lines).first(std::min(lines.size(), longest_preamble))) {
    Names found;
    for (const std::string_view cell : split_cells(line.text, separator)) found.push_back(bare_name(cell));
    const auto is_found = [&found](const std::string& name) { return std::ranges::count(found, name) > 0; };
    for (const Layout& layout : layouts()) {
      if (layout.dimension == dimension && std::ranges::all_of(layout.names, is_found)) return &layout;
    }
  }
  return nullptr;
}

void check_size(double number, const Place& place) {
  if (!(std::abs(number) < limits::coordinate))
    throw InputError(place, "a number of this fracture is missing or too large", "Correct it, or remove the row");
}

/// Empty without such a column, and NaN in its empty cells.
std::vector<double> read_apertures(const Table& table) {
  for (const std::size_t column : table.columns()) {
    const std::string name = table.name(column);
    if (bare_name(name) != "aperture") continue;
    const std::size_t open = name.find_first_of("([");
    const std::string unit = open == std::string::npos ? "m" : name.substr(open + 1, name.size() - open - 2);
    const std::optional<double> metres = convert(1, unit, units::metre);
    if (!metres) throw InputError(table.place(0), excerpt(unit) + " is no unit of length", "Head it aperture (mm)");
    std::vector<double> apertures = number_column(table, column);
    for (std::size_t row = 0; row < apertures.size(); ++row) {
      if ((apertures[row] *= *metres) <= 0)
        throw InputError(table.place(row), "the aperture is not positive", "Correct it, or leave the cell empty");
    }
    return apertures;
  }
  return {};
}

std::vector<FractureShape> headed_shapes(const Table& table, const Layout& layout) {
  const bool has_ids = layout.row == Layout::Row::vertex;
  std::vector<std::vector<double>> columns;
  for (const std::string& name : std::span(layout.names).subspan(has_ids ? 1 : 0))
    columns.push_back(number_column(table, table.column(name, "file")));
  const Cells ids = has_ids ? table.column_cells(table.column("id", "file")) : Cells();
  const std::vector<double> apertures = read_apertures(table);
  std::vector<FractureShape> shapes;
  std::map<std::string_view, std::size_t> shape_of_id;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::array<double, 6> numbers{};
    for (std::size_t i = 0; i < columns.size(); ++i) check_size(numbers[i] = columns[i][row], table.place(row));
    if (has_ids && ids[row].empty()) throw InputError(table.place(row), "the vertex has no id", "Fill it in");
    const std::size_t index = has_ids ? shape_of_id.try_emplace(ids[row], shapes.size()).first->second : shapes.size();
    if (index == shapes.size()) shapes.push_back({.points = {}, .line = table.line(row)});
    FractureShape& shape = shapes[index];
    if (!apertures.empty() && !std::isnan(apertures[row]) && !shape.aperture) shape.aperture = apertures[row];
    if (layout.row == Layout::Row::trace) {
      shape.points = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
      continue;
    }
    shape.points.emplace_back(numbers[0], numbers[1], numbers[2]);
    if (has_ids) continue;
    if (numbers[5] < 0) throw InputError(table.place(row), "the radius is negative", "Correct it");
    shape.normal = pole_of(numbers[3], numbers[4]);
    shape.radius = numbers[5];
  }
  return shapes;
}

/// Each row lists the coordinates of a polygon, or of a straight trace.
std::vector<FractureShape> bare_shapes(const std::vector<Line>& lines, char separator, const std::string& file,
                                       int dimension) {
  std::vector<FractureShape> shapes;
  bool is_first = true;
  for (const Line& line : lines) {
    if (line.comment) continue;
    const Place place{file, line.number};
    std::vector<double> numbers;
    for (const std::string_view cell : split_cells(line.text, separator)) {
      std::optional<double> number = spelled_number(cell, DecimalMark::point);
      if (contains(cell, ",") && !contains(cell, ".")) number = spelled_number(cell, DecimalMark::comma);
      if (!number) {
        throw InputError(place, excerpt(cell) + " is no number, and no header names the columns of fractures",
                         header_remedy(dimension));
      }
      check_size(numbers.emplace_back(*number), place);
    }
    const bool is_box = std::exchange(is_first, false) && dimension == 3 && numbers.size() == 6;
    if (is_box) continue;
    if (dimension == 2 ? numbers.size() != 4 : numbers.size() % 3 != 0 || numbers.size() < 9) {
      throw InputError(place,
                       fmt::format("{} numbers are no {}", numbers.size(),
                                   dimension == 2 ? "straight trace" : "polygon of x,y,z triples"),
                       header_remedy(dimension));
    }
    FractureShape& shape = shapes.emplace_back(FractureShape{.points = {}, .line = line.number});
    for (std::size_t i = 0; i < numbers.size(); i += dimension)
      shape.points.emplace_back(numbers[i], numbers[i + 1], dimension == 3 ? numbers[i + 2] : 0);
  }
  return shapes;
}

}  // namespace

std::vector<FractureShape> parse_fracture_table(std::string_view text, const std::string& file, int dimension) {
  const std::vector<Line> lines = table_lines(text, file);
  const char separator = detect_separator(data_sample(lines));
  const Layout* layout = find_layout(lines, separator, dimension);
  std::vector<FractureShape> shapes = layout != nullptr ? headed_shapes(Table(text, file, layout->names), *layout)
                                                        : bare_shapes(lines, separator, file, dimension);
  if (shapes.empty()) throw InputError({file}, "the file holds no fracture", header_remedy(dimension));
  return shapes;
}

}  // namespace talus
