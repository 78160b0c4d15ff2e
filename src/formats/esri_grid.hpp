#pragma once

#include <string>
#include <string_view>

#include "formats/raster.hpp"

namespace talus::formats {

/// The raster in the text of an ESRI ASCII grid.
Raster parse_esri_grid(std::string_view text, const std::string& file);

}  // namespace talus::formats
