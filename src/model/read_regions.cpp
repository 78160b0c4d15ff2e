#include <fmt/format.h>

#include <numbers>

#include "formats/stl.hpp"
#include "model/mesh_groups.hpp"
#include "model/read_series.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

struct RegionDraft {
  Region region;
  Vec3 centre;
  double radius = 0;
  int segments = 0;
  std::vector<Vec3> points;
  double thickness = 0;
  Vec3 y_range;
};

void require_dimension(const Entry& entry, const Case& model, int dimension) {
  if (model.dimension() == dimension) return;
  entry.fail(fmt::format("this shape is for {}D models", dimension),
             dimension == 2 ? "Draw the section out with `extrude`" : "Use `polygon`, or set model.space = \"3d\"");
}

int fitting_segments(double radius, const Case& model) {
  const double wanted = 2 * std::numbers::pi * radius / (model.cover.finest_size() / 2);
  const double bounded = model.dimension() == 2 ? std::clamp(wanted, 128.0, 4096.0) : std::clamp(wanted, 48.0, 256.0);
  return 4 * static_cast<int>(std::ceil(bounded / 4));
}

void declare_ball(Keys& keys, RegionDraft& draft, const Case& model) {
  keys.custom("center", forms::point(), "Its centre",
              [&](const Entry& entry) { draft.centre = entry.point(model.dimension()); })
      .required();
  keys.quantity("radius", draft.radius, units::metre, "To its corners").above(0).required();
  keys.integer("segments", draft.segments, "Around its equator")
      .at_least(3)
      .at_most(100000)
      .fallback("as fine as the cover needs");
  keys.check([&](const Entry& table) {
    if (model.dimension() == 3 && draft.segments > 1000)
      table.fail("the sphere has too many facets", "Use at most 1000 segments");
    const int segments = draft.segments > 0 ? draft.segments : fitting_segments(draft.radius, model);
    draft.region.shape = ball_shape(draft.centre, draft.radius, segments, model.dimension());
  });
}

void declare_band(Keys& keys, RegionDraft& draft, const Case& model) {
  keys.custom("polyline", forms::points(), "Its centre line; in 3D, (x, z) across all earlier regions",
              [&](const Entry& entry) { draft.points = read_polyline(entry); })
      .required();
  keys.quantity("thickness", draft.thickness, units::metre, "Square to the line").above(0).required();
  keys.check([&](const Entry& table) {
    for (std::size_t i = 2; i < draft.points.size(); ++i) {
      const auto normal = [&](std::size_t end) { return plane_of(std::span(draft.points).subspan(end - 1, 2)).normal; };
      if (dot(normal(i - 1), normal(i)) < -0.99) table.fail("the line doubles back", "List its points in order");
    }
    const std::vector<Vec3> outline = band_outline(draft.points, draft.thickness);
    if (model.dimension() == 3 && model.bounds.empty()) table.fail("a 3D band needs ground to lie in", "List it later");
    draft.region.shape = model.dimension() == 2 ? polygon_shape(outline)
                                                : extruded_shape(outline, model.bounds.low[1], model.bounds.high[1]);
  });
}

void declare_extrusion(Keys& keys, RegionDraft& draft, const Case& model) {
  keys.custom("polygon", polygon_form(), "The section in (x, z)",
              [&](const Entry& entry) { draft.points = read_polygon(entry, model); })
      .required();
  keys.custom("y", {"[from, to]", forms::point().schema}, "Its extent along y",
              [&](const Entry& entry) { draft.y_range = entry.point(2); })
      .required();
  keys.check([&](const Entry& table) {
    require_dimension(table, model, 3);
    const auto [front, back] = std::minmax(draft.y_range[0], draft.y_range[1]);
    draft.region.shape = extruded_shape(draft.points, front, back);
  });
}

void declare_shapes(Keys& keys, RegionDraft& draft, const Case& model) {
  keys.custom("box", box_form(), "A rectangle or a cuboid", [&](const Entry& entry) {
    draft.region.shape = box_shape(read_box(entry, model.dimension()), model.dimension());
  });
  keys.custom("polygon", polygon_form(), "2D: its corners, either way round", [&](const Entry& entry) {
    require_dimension(entry, model, 2);
    draft.region.shape = polygon_shape(read_polygon(entry, model));
  });
  keys.table("ball", "A disc or a sphere", [&](Keys& own) { declare_ball(own, draft, model); });
  keys.table("band", "A layer along a line, such as a slip zone", [&](Keys& own) { declare_band(own, draft, model); });
  keys.table("extrude", "3D: a section drawn out along y", [&](Keys& own) { declare_extrusion(own, draft, model); });
  keys.custom("solid", forms::text(), "3D: an STL file of a closed surface", [&](const Entry& entry) {
    require_dimension(entry, model, 3);
    std::vector<Facet> triangles;
    for (const Triangle& triangle : read_closed_surface(existing_file(entry, model.file.parent_path()))) {
      triangles.emplace_back(triangle.begin(), triangle.end());
    }
    draft.region.shape = solid_shape(std::move(triangles));
  });
  const auto of_terrain = [&](const Entry& entry) { require_dimension(entry, model, 3); };
  keys.custom("top", surface_form(), "3D terrain: its upper surface", of_terrain);
  keys.custom("bottom", surface_form(), "Its lower surface", of_terrain);
  keys.custom("outline", polygon_form(), "Its limit in plan", of_terrain)
      .fallback("where the rasters hold data, or else the earlier regions' extent");
  keys.exclusive({"box", "polygon", "ball", "band", "extrude", "solid", "top"}, model.cover.mesh == nullptr);
  keys.check([&](const Entry& table) {
    const bool is_terrain = table.find("top") != nullptr;
    for (const char* key : {"bottom", "outline"}) {
      if (!is_terrain && table.find(key) != nullptr) table.find(key)->fail("it belongs to a terrain", "Remove it");
    }
    if (is_terrain) draft.region.shape = read_terrain(table, model);
    if (!draft.region.shape) draft.region.shape = group_shape(*table.find("name"), model);
  });
}

void add_region(Region region, const Entry& table, Case& model) {
  check_name(region.name, *table.find("name"), names_of(model.regions));
  region.place = table.place;
  Box bounds = region.shape->bounds();
  if (model.cover.mesh) {
    if (!bounds.overlaps(model.cover.mesh_bounds))
      table.fail("the shape lies outside the mesh", "Give both in the same coordinates");
    bounds = bounds.within(model.cover.mesh_bounds);
  }
  for (int axis = 0; axis < model.dimension(); ++axis) {
    if (bounds.high[axis] <= bounds.low[axis])
      table.fail("the shape is flat or empty", "Give it a size along each axis");
    if (std::max(-bounds.low[axis], bounds.high[axis]) > 1e9)
      table.fail("the shape is too far out", "Stay within 1e9 m");
  }
  if (!region.is_void() && !region.inside) {
    if (model.is_axisymmetric() && bounds.low[0] < -1e-9 * bounds.longest_edge()) {
      table.fail("it reaches past the axis", "Keep x, which is the radius, at 0 or more");
    }
    model.bounds.include(bounds);
  }
  model.regions.push_back(std::move(region));
  if (model.regions.back().is_void()) add_hole_boundary(static_cast<int>(model.regions.size()) - 1, model);
}

}  // namespace

void declare_regions(Keys& keys, Case& model) {
  const auto declare = [&model](Keys& own, RegionDraft& draft) {
    own.text("name", draft.region.name, "Names its results, and the wall of a hole").required();
    own.custom("material", forms::text(), "A material's name; `void` cuts a hole",
               [&](const Entry& entry) {
                 if (entry.string() != "void")
                   draft.region.material = entry.index_among(names_of(model.materials), "material");
               })
        .required();
    own.flag("inside", draft.region.inside, "It only repaints ground that exists, and adds none");
    declare_shapes(own, draft, model);
  };
  const auto finish = [&model](RegionDraft& draft, const Entry& table) { add_region(draft.region, table, model); };
  declare_tables<RegionDraft>(keys, "region", KeyInfo::Nesting::list,
                              "A part of the model, with one shape. Later regions overwrite earlier ones, and regions "
                              "that touch are bonded. On a mesh, one without a shape is the group of its name",
                              declare, finish)
      .required();
}

}  // namespace talus
