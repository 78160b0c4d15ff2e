#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/map_unit.hpp"
#include "formats/raster.hpp"
#include "talus/base/vec3.hpp"

/// The readers that rest on GDAL. In a build without it they throw an InputError that says so.
namespace talus::formats {

bool built_with_gdal();

struct ProjectedRaster {
  Raster raster;
  MapUnit unit = MapUnit::metres;
};

ProjectedRaster read_geotiff(const std::filesystem::path& file);

enum class DrawingFormat { dxf, shapefile, geojson };

/// A line of a drawing, with its arcs as chords. A closed one ends on its first point.
struct Stroke {
  std::vector<Vec3> points;
  std::string layer;
  bool fill = false;  ///< the border of a hatch
};

struct Drawing {
  std::vector<Stroke> strokes;
  MapUnit unit = MapUnit::metres;
};

/// All the lines of a drawing. `wanted_layer` only helps to tell the file's encoding.
Drawing read_drawing(const std::filesystem::path& file, DrawingFormat format, const std::string& wanted_layer);

}  // namespace talus::formats
