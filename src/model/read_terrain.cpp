#include "formats/raster.hpp"
#include "geometry/terrain.hpp"
#include "model/formula.hpp"
#include "model/read_series.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

/// A raster this much finer than the cover would cut each cell into hundreds of pieces, and is resampled.
constexpr double finest_raster = 3;
/// Resampled rasters and formulas have this many squares along a cell.
constexpr double squares_per_cell = 2;
constexpr double most_samples = 4e6;

HeightGrid raster_surface(const Entry& name, double depth, const Case& model) {
  Raster raster = read_raster(existing_file(name, model.file.parent_path()));
  HeightGrid grid{
      {raster.west, raster.south}, {raster.dx, raster.dy}, raster.columns, raster.rows, std::move(raster.heights)};
  grid.find_squares();
  if (grid.bounds().empty()) name.fail("the raster has no four neighbouring cells with data", "Use a fuller one");
  const double cell = model.cover.finest_size();
  if (cell > finest_raster * std::min(raster.dx, raster.dy)) grid = grid.coarsened(cell / squares_per_cell);
  for (double& height : grid.heights) height -= depth;
  return grid;
}

/// The nodes are multiples of the spacing, so that regions which share a formula share the surface exactly.
HeightGrid formula_surface(const Entry& text, const Box& plan, const Case& model) {
  const Formula formula(text);
  const double spacing = model.cover.finest_size() / squares_per_cell;
  const auto first = [&](int axis) { return std::floor(plan.low[axis] / spacing); };
  const auto count = [&](int axis) { return std::ceil(plan.high[axis] / spacing) - first(axis) + 1; };
  if (count(0) * count(1) > most_samples)
    text.fail("the surface needs over 4 million samples", "Use a larger cover size");
  HeightGrid grid{{first(0) * spacing, first(1) * spacing},
                  {spacing, spacing},
                  static_cast<int>(count(0)),
                  static_cast<int>(count(1)),
                  {}};
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      grid.heights.push_back(formula.at(grid.corner + Vec3{column * spacing, row * spacing}, 0));
    }
  }
  grid.find_squares();
  return grid;
}

bool names_a_file(const Entry& entry) {
  const std::string extension = std::filesystem::path(entry.text).extension().string();
  const bool is_quantity = entry.text.find_first_of("+-.0123456789") == 0 &&
                           (extension.size() < 2 || std::isalpha(static_cast<unsigned char>(extension[1])) == 0);
  return entry.kind == Entry::Kind::text && !is_quantity;
}

/// Empty for an elevation or a formula, which take their extent from the rest.
std::optional<HeightGrid> read_if_raster(const Entry& surface, const Case& model) {
  if (names_a_file(surface)) return raster_surface(surface, 0, model);
  if (surface.kind != Entry::Kind::table) return {};
  double depth = 0;
  Keys keys;
  keys.custom("formula", forms::text(), "", [](const Entry&) {});
  keys.custom("below", forms::text(), "", [](const Entry&) {});
  Key& depth_key = keys.quantity("depth", depth, units::metre, "It says how far below the raster the surface lies");
  if (surface.find("below") != nullptr) depth_key.required();
  keys.exclusive({"formula", "below"}, true);
  keys.exclusive({"formula", "depth"}, false);
  keys.read(surface);
  if (const Entry* below = surface.find("below")) return raster_surface(*below, depth, model);
  return {};
}

HeightGrid spread_over(const Entry& surface, const Box& plan, const Case& model) {
  if (const Entry* formula = surface.find("formula")) return formula_surface(*formula, plan, model);
  return HeightGrid::level(plan, surface.quantity(units::metre));
}

}  // namespace

Form surface_form() {
  return {"elevation, raster file, `{ formula }` or `{ below = raster, depth }`",
          R"({"type":["number","string","object"]})"};
}

ShapePointer read_terrain(const Entry& region, const Case& model) {
  if (region.find("bottom") == nullptr)
    region.fail("\"bottom\" is missing", "Add it: a terrain lies between two surfaces");
  const Entry& upper = *region.find("top");
  const Entry& lower = *region.find("bottom");
  std::optional<HeightGrid> top = read_if_raster(upper, model);
  std::optional<HeightGrid> bottom = read_if_raster(lower, model);
  std::vector<Vec3> outline;
  if (const Entry* given = region.find("outline")) {
    outline = read_polygon(*given, model);
  } else if (!top && !bottom) {
    if (model.bounds.empty()) region.fail("nothing gives the terrain's extent", "Add an `outline`, or use a raster");
    const auto [low, high] = model.bounds;
    outline = {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}};
  }
  const Box plan = !outline.empty() ? Box::around(outline) : (top ? *top : *bottom).bounds();
  ShapePointer shape = terrain_shape(top ? std::move(*top) : spread_over(upper, plan, model),
                                     bottom ? std::move(*bottom) : spread_over(lower, plan, model), outline);
  if (shape->bounds().empty()) {
    region.fail("the terrain is empty", "Put `top` above `bottom`, and the outline within the rasters");
  }
  return shape;
}

}  // namespace talus
