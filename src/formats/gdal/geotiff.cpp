#ifdef TALUS_GDAL_LIBRARY

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "formats/gdal.hpp"
#include "formats/gdal/dataset.hpp"
#include "formats/limits.hpp"
#include "formats/raster_checks.hpp"

namespace talus::formats {
namespace {

/// x = [0] + [1] column + [2] row and y = [3] + [4] column + [5] row, from the outer corner of the first cell.
using GeoTransform = std::array<double, 6>;

GeoTransform upright_transform(const Dataset& dataset, const Place& place) {
  GeoTransform transform{};
  if (TALUS_GDAL(GDALGetGeoTransform)(dataset.handle(), transform.data()) != CE_None) {
    throw InputError(place, "the image does not say where it lies or how wide its cells are",
                     "Export it as a GeoTIFF, or put its world file (.tfw) beside it");
  }
  if (std::abs(transform[2]) + std::abs(transform[4]) > 1e-9 * std::abs(transform[1]) || transform[1] < 0) {
    throw InputError(place, "the grid is rotated or mirrored", "Resample it with north up, as with gdalwarp");
  }
  return transform;
}

GDALRasterBandH elevation_band(const Dataset& dataset, const Place& place) {
  const int bands = TALUS_GDAL(GDALGetRasterCount)(dataset.handle());
  const auto band = [&](int number) { return TALUS_GDAL(GDALGetRasterBand)(dataset.handle(), number); };
  if (bands != 1 && (bands != 2 || TALUS_GDAL(GDALGetRasterColorInterpretation)(band(2)) != GCI_AlphaBand)) {
    throw InputError(place, fmt::format("the image has {} bands, and elevations take one", bands),
                     "Export the elevations themselves, not a picture of them");
  }
  int block_columns = 0;
  int block_rows = 0;
  TALUS_GDAL(GDALGetBlockSize)(band(1), &block_columns, &block_rows);
  check_raster_size(std::max(block_columns, 2), std::max(block_rows, 2), place);
  return band(1);
}

std::vector<double> read_row(const Dataset& dataset, GDALRasterBandH band, int row, int columns) {
  std::vector<double> values(columns);
  if (TALUS_GDAL(GDALRasterIO)(band, GF_Read, 0, row, columns, 1, values.data(), columns, 1, GDT_Float64, 0, 0) !=
      CE_None) {
    dataset.fail();
  }
  return values;
}

/// Row by row, so that memory grows with what the file really holds.
void read_heights(const Dataset& dataset, GDALRasterBandH band, Raster& raster) {
  GDALRasterBandH mask = TALUS_GDAL(GDALGetMaskBand)(band);
  const bool unmarked = TALUS_GDAL(GDALGetMaskFlags)(band) == GMF_ALL_VALID;
  const double scale = TALUS_GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = TALUS_GDAL(GDALGetRasterOffset)(band, nullptr);
  for (int row = 0; row < raster.rows; ++row) {
    const std::vector<double> values = read_row(dataset, band, row, raster.columns);
    const std::vector<double> valid = read_row(dataset, mask, row, raster.columns);
    for (int column = 0; column < raster.columns; ++column) {
      const double height = values[column] * scale + offset;
      const bool usual_mark =
          unmarked && (values[column] == -9999 || values[column] == -32767 || values[column] == -32768);
      const bool known = valid[column] != 0 && !usual_mark && std::abs(height) <= limits::coordinate;
      raster.heights.push_back(known ? height : std::numeric_limits<double>::quiet_NaN());
    }
  }
}

}  // namespace

ProjectedRaster read_geotiff(const std::filesystem::path& file) {
  const Place place{file.string()};
  const Dataset dataset(file, "GTiff");
  Raster raster;
  raster.columns = TALUS_GDAL(GDALGetRasterXSize)(dataset.handle());
  raster.rows = TALUS_GDAL(GDALGetRasterYSize)(dataset.handle());
  check_raster_size(raster.columns, raster.rows, place);
  const GeoTransform transform = upright_transform(dataset, place);
  const bool from_north = transform[5] < 0;
  raster.dx = transform[1];
  raster.dy = std::abs(transform[5]);
  raster.west = transform[0] + raster.dx / 2;
  raster.south = transform[3] + transform[5] * (from_north ? raster.rows - 0.5 : 0.5);
  read_heights(dataset, elevation_band(dataset, place), raster);
  if (from_north) flip_rows(raster);
  return {std::move(raster), map_unit(TALUS_GDAL(GDALGetSpatialRef)(dataset.handle()))};
}

}  // namespace talus::formats

#endif
