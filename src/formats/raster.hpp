#pragma once

#include <filesystem>
#include <vector>

namespace talus {

/// Elevations at the centres of a regular grid's cells, in metres.
struct Raster {
  int columns = 0;
  int rows = 0;
  double west = 0;   ///< x of the first column's centres
  double south = 0;  ///< y of the first row's centres
  double dx = 0;
  double dy = 0;
  std::vector<double> heights;  ///< row by row from the south, west to east; NaN where there is no data
};

/// Reads an ESRI ASCII grid or a GeoTIFF.
Raster read_raster(const std::filesystem::path& file);

}  // namespace talus
