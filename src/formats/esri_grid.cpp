#include "formats/esri_grid.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <map>

#include "formats/limits.hpp"
#include "formats/raster_checks.hpp"
#include "formats/scanner.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

constexpr double no_height = std::numeric_limits<double>::quiet_NaN();

using Header = std::map<std::string, double>;

double number_or_gap(Scanner& scanner, std::string_view what) {
  const std::string_view next = scanner.peek();
  if (next.empty() || is_digit(next.back()) ||
      !is_one_of(lower(next), {"nan", "-nan", "na", "null", "*", "-1.#ind", "1.#qnan"})) {
    return scanner.number(what);
  }
  scanner.word();
  return no_height;
}

Header read_header(Scanner& scanner) {
  Header header;
  while (true) {
    std::string key = lower(scanner.peek());
    if (key.starts_with('#')) {
      scanner.word();
      scanner.rest_of_line();
      continue;
    }
    if (key.ends_with("centre")) key.replace(key.size() - 2, 2, "er");
    if (key == "nodata") key = "nodata_value";
    if (!is_one_of(key, {"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy",
                         "nodata_value"})) {
      return header;
    }
    scanner.word();
    const std::string what = "the value of " + key;
    header[key] = key == "nodata_value" ? number_or_gap(scanner, what) : scanner.number(what);
  }
}

Raster empty_grid(const Header& header, const Place& place) {
  const auto entry = [&](const std::string& key) {
    if (header.contains(key)) return header.at(key);
    throw InputError(place, fmt::format("the header has no {}", key),
                     "Give an ESRI ASCII grid (ncols, nrows, xllcorner, yllcorner, cellsize) or a GeoTIFF");
  };
  const auto first_centre = [&](const std::string& axis, double spacing) {
    return header.contains(axis + "llcenter") ? entry(axis + "llcenter") : entry(axis + "llcorner") + spacing / 2;
  };
  const double columns = entry("ncols");
  check_raster_size(columns, entry("nrows"), {place.file, 1});
  Raster raster;
  raster.columns = static_cast<int>(columns);
  raster.rows = static_cast<int>(entry("nrows"));
  raster.dx = entry(header.contains("dx") ? "dx" : "cellsize");
  raster.dy = entry(header.contains("dy") ? "dy" : "cellsize");
  raster.west = first_centre("x", raster.dx);
  raster.south = first_centre("y", raster.dy);
  return raster;
}

}  // namespace

Raster parse_esri_grid(std::string_view text, const std::string& file) {
  Scanner scanner(text, file);
  const Header header = read_header(scanner);
  Raster raster = empty_grid(header, scanner.place());
  const double no_data = header.contains("nodata_value") ? header.at("nodata_value") : -9999;
  const std::size_t cells = static_cast<std::size_t>(raster.columns) * raster.rows;
  raster.heights.reserve(std::min(cells, text.size() / 2));
  while (raster.heights.size() < cells && !scanner.peek().empty()) {
    const double height = number_or_gap(scanner, "an elevation");
    raster.heights.push_back(height == no_data || std::abs(height) > limits::coordinate ? no_height : height);
  }
  const bool more = !scanner.word().empty();
  if (more || raster.heights.size() < cells) {
    throw InputError(scanner.place(),
                     fmt::format("the grid has {} values than its {} columns and {} rows", more ? "more" : "fewer",
                                 raster.columns, raster.rows),
                     "Export it again in full, or correct ncols and nrows");
  }
  flip_rows(raster);
  return raster;
}

}  // namespace talus::formats
