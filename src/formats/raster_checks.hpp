#pragma once

#include <string>

#include "formats/map_unit.hpp"
#include "formats/raster.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {

/// Refuses numbers of columns and rows that make no surface, or pass the limit.
void check_raster_size(double columns, double rows, const Place& place);

/// Refuses a raster without data, or whose coordinates are not metres.
void check_raster(const Raster& raster, MapUnit declared, const std::string& file);

/// Turns rows that run from the north into rows that run from the south.
void flip_rows(Raster& raster);

}  // namespace talus::formats
