#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/gdal.hpp"
#include "formats/loops.hpp"

namespace talus::formats {

/// By the file's name; empty if it is no drawing.
std::optional<DrawingFormat> drawing_format(const std::filesystem::path& file);

/// The lines on `layer` (empty: any), in metres. In 2D they are flattened.
std::vector<Polyline> drawn_lines(const Drawing& drawing, const std::string& layer, const std::string& file,
                                  int dimension);

/// The corners (x, y) of the one closed outline on `layer` of a drawing; an empty name takes all layers.
std::vector<Vec3> drawn_outline(const Drawing& drawing, const std::string& layer, const std::string& file);

}  // namespace talus::formats
