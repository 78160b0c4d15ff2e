#pragma once

#include <string>

namespace talus::formats {

/// What a map's projection says of its coordinates.
enum class MapUnit { metres, degrees, feet };

/// From well-known text, or from ArcInfo's older form. Metres if the text says nothing else.
MapUnit map_unit(const std::string& projection);

/// Whether the point is within the range of longitudes and latitudes.
bool could_be_degrees(double x, double y);

}  // namespace talus::formats
