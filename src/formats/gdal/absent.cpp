#ifndef TALUS_GDAL_LIBRARY

#include "formats/gdal.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {

bool built_with_gdal() { return false; }

ProjectedRaster read_geotiff(const std::filesystem::path& file) {
  throw InputError({file.string()}, "this Talus was built without GDAL, which reads GeoTIFF",
                   "Give the raster as an ESRI ASCII grid (.asc), or install GDAL and build Talus again");
}

Drawing read_drawing(const std::filesystem::path& file, DrawingFormat /*format*/, const std::string& /*wanted_layer*/) {
  throw InputError({file.string()}, "this Talus was built without GDAL, which reads DXF, shapefile and GeoJSON",
                   "Give the corners as a CSV table, or install GDAL and build Talus again");
}

}  // namespace talus::formats

#endif
