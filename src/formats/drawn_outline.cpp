#include "formats/drawn_outline.hpp"

#include <fmt/core.h>

#include <set>

#include "formats/loops.hpp"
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

/// Drops z, or y where the section is drawn upright in the x-z plane. Returns the size of what is left.
double flatten(std::vector<Polyline>& lines, const Place& place) {
  Bounds bounds;
  for (const Polyline& line : lines) {
    for (const Vec3& point : line) bounds.add(point, place);
  }
  const int up = bounds.size()[1] < 1e-9 * bounds.size()[2] ? 2 : 1;
  for (Polyline& line : lines) {
    for (Vec3& point : line) point = {point[0], point[up]};
  }
  return std::hypot(bounds.size()[0], bounds.size()[up]);
}

}  // namespace

std::vector<Vec3> drawn_outline(const Drawing& drawing, const std::string& layer, const std::string& file) {
  const Place place{file, 0, layer.empty() ? "" : "layer " + excerpt(layer)};
  const std::vector<std::string> layers = layer_names(drawing);
  if (layers.empty())
    throw InputError({file}, "the drawing has no lines", "Draw the outline with polylines, lines or arcs");
  const std::string choose_layer = "Set `layer` to one of " + listed(layers);
  std::vector<Polyline> lines = lines_on(drawing, layer);
  if (lines.empty()) throw InputError(place, "the drawing has no lines on such a layer", choose_layer);

  const double size = flatten(lines, place);
  // GeoJSON claims degrees by default, whatever it holds. No site is as wide as a degree.
  if (drawing.unit == MapUnit::degrees && size < 1 && could_be_degrees(lines[0][0][0], lines[0][0][1])) {
    throw InputError(place, "the outline is in degrees of longitude and latitude",
                     "Project it to metres, as with ogr2ogr -t_srs and the site's UTM zone");
  }
  if (drawing.unit == MapUnit::feet)
    throw InputError(place, "the projection is in feet", "Project it to metres, as with ogr2ogr -t_srs");

  constexpr double relative_gap = 1e-5;
  std::vector<Polyline> loops = closed_loops(lines, relative_gap * size, place);
  if (loops.size() == 1) return std::move(loops.front());
  throw InputError(place, fmt::format("there are {} closed outlines, and a region takes one", loops.size()),
                   layer.empty() && layers.size() > 1
                       ? choose_layer
                       : "Give each outline, and each hole, a layer of its own, and name it with `layer`");
}

}  // namespace talus::formats
