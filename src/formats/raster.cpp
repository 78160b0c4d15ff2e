#include "formats/raster.hpp"

#include "formats/esri_grid.hpp"
#include "formats/raster_checks.hpp"
#include "formats/text_file.hpp"

namespace talus {
namespace {

using namespace formats;

MapUnit unit_in_projection_file(std::filesystem::path file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file.replace_extension(".prj"), error)) return MapUnit::metres;
  return map_unit(read_text(file));
}

}  // namespace

Raster read_raster(const std::filesystem::path& file) {
  Raster raster = parse_esri_grid(read_text(file), file.string());
  check_raster(raster, unit_in_projection_file(file), file.string());
  return raster;
}

}  // namespace talus
