#include "formats/raster.hpp"

#include "formats/bytes.hpp"
#include "formats/esri_grid.hpp"
#include "formats/gdal.hpp"
#include "formats/raster_checks.hpp"
#include "formats/text.hpp"
#include "formats/text_file.hpp"

namespace talus {
namespace {

using namespace formats;

bool is_tiff(const std::filesystem::path& file) {
  using namespace std::string_view_literals;
  return is_one_of(read_bytes(file, 4), {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv});
}

ProjectedRaster read_esri_grid(const std::filesystem::path& file) {
  ProjectedRaster grid{parse_esri_grid(read_text(file), file.string())};
  const std::filesystem::path projection = std::filesystem::path(file).replace_extension(".prj");
  std::error_code error;
  if (std::filesystem::is_regular_file(projection, error)) grid.unit = map_unit(read_text(projection));
  return grid;
}

}  // namespace

Raster read_raster(const std::filesystem::path& file) {
  ProjectedRaster grid = is_tiff(file) ? read_geotiff(file) : read_esri_grid(file);
  check_raster(grid.raster, grid.unit, file.string());
  return std::move(grid.raster);
}

}  // namespace talus
