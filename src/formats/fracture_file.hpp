#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

/// A polyline (2D), or a polygon or a disk (3D).
struct FractureShape {
  /// Of a disk, its centre alone.
  std::vector<Vec3> points;
  /// Set for a disk.
  std::optional<Vec3> normal{};
  double radius = 0;
  std::optional<double> aperture{};
  /// In a table; otherwise 0.
  int line = 0;
  /// Whether it is of one surface with the shape before it.
  bool continues = false;
};

/// From a table, an STL file, or `layer` (empty: all) of a DXF, shapefile or GeoJSON.
std::vector<FractureShape> read_fractures(const std::filesystem::path& file, const std::string& layer, int dimension);
/// From the text of a table.
std::vector<FractureShape> parse_fracture_table(std::string_view text, const std::string& file, int dimension);

}  // namespace talus
