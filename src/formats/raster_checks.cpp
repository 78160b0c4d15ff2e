#include "formats/raster_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/limits.hpp"

namespace talus::formats {
namespace {

/// Projections are often absent or wrong, so the numbers must agree: degrees make hills absurdly steep.
bool is_in_degrees(const Raster& raster, MapUnit declared, double relief) {
  const double width = raster.dx * (raster.columns - 1);
  const double height = raster.dy * (raster.rows - 1);
  const bool on_globe =
      could_be_degrees(raster.west, raster.south) && could_be_degrees(raster.west + width, raster.south + height);
  if (!on_globe || raster.dx > 0.1) return false;
  return declared == MapUnit::degrees || relief > 5 * std::max(width, height);
}

}  // namespace

void check_raster_size(double columns, double rows, const Place& place) {
  if (columns < 2 || rows < 2 || columns != std::floor(columns) || rows != std::floor(rows)) {
    throw InputError(place, fmt::format("a grid of {} by {} cells makes no surface", columns, rows),
                     "Give it a whole number of columns and of rows, two at least");
  }
  if (columns * rows > limits::raster_cells) {
    throw InputError(
        place,
        fmt::format("the grid has {} by {} cells, more than the limit of {}", columns, rows, limits::raster_cells),
        "Crop or coarsen it, as with gdal_translate");
  }
}

void check_raster(const Raster& raster, MapUnit declared, const std::string& file) {
  const auto in_range = [](double value) { return std::abs(value) <= limits::coordinate; };
  if (!(raster.dx > 0 && raster.dy > 0 && in_range(raster.dx) && in_range(raster.dy) && in_range(raster.west) &&
        in_range(raster.south))) {
    throw InputError(
        {file},
        fmt::format("cells of {} by {} from ({}, {}) make no grid", raster.dx, raster.dy, raster.west, raster.south),
        "Give it a corner and a positive cell size, in metres");
  }
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (const double height : raster.heights) {
    lowest = std::fmin(lowest, height);
    highest = std::fmax(highest, height);
  }
  if (lowest > highest) throw InputError({file}, "no cell holds an elevation", "Export an area that has data");
  if (is_in_degrees(raster, declared, highest - lowest)) {
    throw InputError(
        {file}, fmt::format("the grid is in degrees of longitude and latitude (its cells are {:.3g} wide)", raster.dx),
        "Project it to metres, as with gdalwarp -t_srs and the site's UTM zone");
  }
  if (declared == MapUnit::feet) {
    throw InputError({file}, "the grid's projection is in feet",
                     "Convert its coordinates and its elevations to metres");
  }
}

void flip_rows(Raster& raster) {
  const auto row = [&](int index) { return raster.heights.begin() + std::ptrdiff_t{index} * raster.columns; };
  for (int i = 0; i < raster.rows / 2; ++i) std::swap_ranges(row(i), row(i + 1), row(raster.rows - 1 - i));
}

}  // namespace talus::formats
