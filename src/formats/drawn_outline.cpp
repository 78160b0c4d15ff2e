#include "formats/drawn_outline.hpp"

#include <fmt/core.h>

#include <set>

#include "formats/bytes.hpp"
#include "formats/point_welder.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

std::vector<std::string> layer_names(const Drawing& drawing) {
  std::set<std::string> names;
  for (const Stroke& stroke : drawing.strokes) names.insert(stroke.layer);
  return {names.begin(), names.end()};
}

/// A hatch mostly repeats a border that is drawn too, so it counts only where nothing else does.
std::vector<Polyline> lines_on(const Drawing& drawing, const std::string& layer) {
  const std::string wanted = folded(layer);
  std::vector<Polyline> lines;
  std::vector<Polyline> fills;
  for (const Stroke& stroke : drawing.strokes) {
    if (wanted.empty() || folded(stroke.layer) == wanted) (stroke.fill ? fills : lines).push_back(stroke.points);
  }
  return lines.empty() ? std::move(fills) : std::move(lines);
}

Vec3 size_of(const std::vector<Polyline>& lines, const Place& place) {
  Bounds bounds;
  for (const Polyline& line : lines) {
    for (const Vec3& point : line) bounds.add(point, place);
  }
  return bounds.size();
}

/// Drops z, or y where the section is drawn upright in the x-z plane.
void flatten(std::vector<Polyline>& lines, const Place& place) {
  const Vec3 size = size_of(lines, place);
  const int up = size[1] < 1e-9 * size[2] ? 2 : 1;
  for (Polyline& line : lines) {
    for (Vec3& point : line) point = {point[0], point[up]};
  }
}

Place place_of(const std::string& file, const std::string& layer) {
  return {file, 0, layer.empty() ? "" : "layer " + excerpt(layer)};
}

std::string choose_layer(const Drawing& drawing) { return "Set `layer` to one of " + listed(layer_names(drawing)); }

}  // namespace

std::optional<DrawingFormat> drawing_format(const std::filesystem::path& file) {
  const std::string start = read_bytes(file, 32);
  const std::string extension = lower(file.extension().string());
  if (extension == ".dwg" || start.starts_with("AutoCAD Binary DXF")) {
    throw InputError({file.string()}, "the drawing is in a binary form", "Save it as an ASCII DXF file");
  }
  if (extension == ".dxf") return DrawingFormat::dxf;
  if (extension == ".shp") return DrawingFormat::shapefile;
  if (extension == ".geojson" || extension == ".json") return DrawingFormat::geojson;
  return std::nullopt;
}

std::vector<Polyline> drawn_lines(const Drawing& drawing, const std::string& layer, const std::string& file,
                                  int dimension) {
  const Place place = place_of(file, layer);
  if (drawing.strokes.empty())
    throw InputError({file}, "the drawing has no lines", "Draw with polylines, lines or arcs");
  std::vector<Polyline> lines = lines_on(drawing, layer);
  if (lines.empty()) throw InputError(place, "the drawing has no lines on such a layer", choose_layer(drawing));
  if (dimension == 2) flatten(lines, place);
  const Vec3 size = size_of(lines, place);
  // GeoJSON claims degrees by default, whatever it holds. No site is as wide as a degree.
  if (drawing.unit == MapUnit::degrees && norm(size) < 1 && could_be_degrees(lines[0][0][0], lines[0][0][1])) {
    throw InputError(place, "the drawing is in degrees of longitude and latitude",
                     "Project it to metres, as with ogr2ogr -t_srs and the site's UTM zone");
  }
  if (drawing.unit == MapUnit::feet)
    throw InputError(place, "the projection is in feet", "Project it to metres, as with ogr2ogr -t_srs");
  return lines;
}

std::vector<Vec3> drawn_outline(const Drawing& drawing, const std::string& layer, const std::string& file) {
  const Place place = place_of(file, layer);
  const std::vector<Polyline> lines = drawn_lines(drawing, layer, file, 2);
  constexpr double relative_gap = 1e-5;
  std::vector<Polyline> loops = closed_loops(lines, relative_gap * norm(size_of(lines, place)), place);
  if (loops.size() == 1) return std::move(loops.front());
  throw InputError(place, fmt::format("there are {} closed outlines, and a region takes one", loops.size()),
                   layer.empty() && layer_names(drawing).size() > 1
                       ? choose_layer(drawing)
                       : "Give each outline, and each hole, a layer of its own, and name it with `layer`");
}

}  // namespace talus::formats
