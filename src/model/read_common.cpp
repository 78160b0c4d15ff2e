#include <fmt/format.h>

#include "formats/outline.hpp"
#include "model/read_series.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

void drop_repeats(std::vector<Vec3>& points) { points.erase(std::unique(points.begin(), points.end()), points.end()); }

}  // namespace

bool is_safe_name(const std::string& name) {
  const auto is_unsafe = [](unsigned char letter) { return letter < ' ' || letter == '/' || letter == '\\'; };
  return !name.empty() && name.size() <= 120 && name.find_first_of("=+-@. ") != 0 &&
         std::ranges::none_of(name, is_unsafe);
}

void check_name(const std::string& name, const Entry& where, const std::vector<std::string>& taken) {
  if (!is_safe_name(name)) {
    where.fail("this name is not safe in file names and spreadsheets",
               "Start it with a letter or a digit, leave out slashes, and keep it short");
  }
  if (std::ranges::count(taken, name) > 0) where.fail(fmt::format("the name \"{}\" is taken", name), "Choose another");
}

Box read_box(const Entry& entry, int dimension) {
  const auto& corners = entry.list_of(2, "corners");
  return Box::around(std::array{corners[0].point(dimension), corners[1].point(dimension)});
}

Form box_form() { return {"[[min], [max]]", forms::points().schema}; }

std::vector<Vec3> read_polyline(const Entry& entry) {
  std::vector<Vec3> points = entry.points(2, 2);
  drop_repeats(points);
  if (points.size() < 2) entry.fail("the line has no length", "Give two different points");
  return points;
}

std::vector<Vec3> read_polygon(const Entry& entry, const Case& model) {
  std::vector<Vec3> corners;
  if (entry.kind == Entry::Kind::list) {
    corners = entry.points(2, 3);
  } else {
    const Entry* file = &entry;
    std::string layer;
    Keys keys;
    keys.custom("file", forms::text(), "It holds the outline", [&file](const Entry& name) { file = &name; }).required();
    keys.text("layer", layer, "");
    if (entry.kind == Entry::Kind::table) keys.read(entry);
    corners = read_outline(existing_file(*file, model.file.parent_path()), layer);
  }
  drop_repeats(corners);
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  if (const auto crossing = self_crossing(corners)) {
    entry.fail(fmt::format("the outline crosses itself at ({:.9g}, {:.9g})", (*crossing)[0], (*crossing)[1]),
               "List the corners in order, once round");
  }
  if (corners.size() < 3 || area(corners) == 0) {
    entry.fail("the outline encloses nothing", "List at least three corners in order, not all on one line");
  }
  return corners;
}

Form polygon_form() {
  const Form file{"a file, or `{ file, layer }`", R"({"type":["string","object"]})"};
  return forms::either(forms::points(), file);
}

Form names_form() {
  return {"name or list of names", forms::either(forms::text(), forms::list_of(forms::text())).schema};
}

}  // namespace talus
