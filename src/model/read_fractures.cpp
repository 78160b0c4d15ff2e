#include <fmt/format.h>

#include "geometry/polygon.hpp"
#include "model/fracture_set.hpp"
#include "model/read_series.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

/// Of a polygon's size. Corners that are typed with few digits stay within it.
constexpr double most_warp = 0.01;

struct FractureDraft {
  Fracture fracture;
  FractureShape typed;
  std::string layer;
  FractureSet set;
};

void require_dimension(const Entry& entry, const Case& model, int dimension) {
  if (model.dimension() == dimension) return;
  entry.fail(fmt::format("it is for {}D models", dimension),
             dimension == 2 ? "Give a `polygon` or a `disk`" : "Give a `polyline`");
}

void declare_disk(Keys& keys, FractureShape& disk, const Case& model) {
  keys.custom("center", forms::point(), "Its middle",
              [&](const Entry& entry) {
                require_dimension(entry, model, 3);
                disk.points = {entry.point(3)};
              })
      .required();
  keys.custom("normal", {"[x, y, z]", forms::point().schema}, "Of any length",
              [&disk](const Entry& entry) {
                disk.normal = entry.point(3);
                if (norm(entry.point(3)) == 0) entry.fail("it has no direction", "Give one such as [0, 0, 1]");
              })
      .required();
  keys.quantity("radius", disk.radius, units::metre, "It becomes a polygon of 32 sides and the same area")
      .at_least(0)
      .required();
}

void declare_fracture(Keys& keys, FractureDraft& draft, const Case& model) {
  keys.text("name", draft.fracture.name, "Names its results; a file or a generated set is one fracture").required();
  keys.custom("joint", forms::text(), "The name of its `[joint]`",
              [&](const Entry& entry) { draft.fracture.joint = entry.index_among(names_of(model.joints), "joint"); })
      .required();
  keys.custom("polyline", forms::points(), "2D: its trace", [&](const Entry& entry) {
    require_dimension(entry, model, 2);
    draft.typed.points = entry.points(2, 2);
  });
  keys.custom("polygon", forms::points(), "3D: its corners in order. It is flat, and may be concave",
              [&](const Entry& entry) {
                require_dimension(entry, model, 3);
                const std::vector<Vec3>& corners = draft.typed.points = entry.points(3, 3);
                if (warp_of(corners) > most_warp * Box::around(corners).longest_edge()) {
                  entry.fail(fmt::format("the corners lie up to {:.3g} m off their plane", warp_of(corners)),
                             "List them in order and in one plane, or give a curved surface as an STL `file`");
                }
              });
  keys.table("disk", "3D: a round one", [&](Keys& own) { declare_disk(own, draft.typed, model); });
  keys.custom("file", forms::text(),
              "A table of traces, polygons or disks; a DXF, shapefile or GeoJSON; an STL surface",
              [](const Entry& entry) { entry.string(); });
  keys.text("layer", draft.layer, "Of a drawing").fallback("all");
  keys.table("generate", "A seeded random set, which is written to `fractures/NAME.csv`",
             [&](Keys& own) { draft.set.declare(own, model.dimension()); });
  keys.exclusive({"polyline", "polygon", "disk", "file", "generate"}, true);
  keys.flag("grow", draft.fracture.grows, "2D: its tips advance where they reach the material's `toughness`");
  keys.check([&](const Entry& table) {
    if (!draft.fracture.grows) return;
    if (model.dimension() == 3)
      table.find("grow")->fail("growth is not built for 3D models", "Remove it, or use a section");
    if (std::ranges::none_of(model.materials, [](const Material& material) { return material.toughness.has_value(); }))
      table.find("grow")->fail("no material can crack", "Give one a `toughness`");
  });
}

std::vector<Facet> facets_of(const FractureShape& shape, const Place& place, const Case& model) {
  std::vector<Facet> facets;
  if (model.dimension() == 2) {
    // Points that touch are one, so that no gap is left where a stretch is too short to count.
    for (std::size_t from = 0, to = 1; to < shape.points.size(); ++to) {
      if (norm(shape.points[to] - shape.points[from]) > model.tolerance())
        facets.push_back({shape.points[std::exchange(from, to)], shape.points[to]});
    }
  } else if (shape.normal) {
    if (shape.radius > model.tolerance()) facets = {disk_facet(shape.points[0], *shape.normal, shape.radius)};
  } else if (auto parts = convex_parts(shape.points, model.tolerance())) {
    facets = std::move(*parts);
  } else {
    throw InputError(place, "the polygon's outline crosses itself", "List its corners in order, once round");
  }
  return facets;
}

void add_fracture(FractureDraft& draft, const Entry& table, Case& model) {
  Fracture& fracture = draft.fracture;
  check_name(fracture.name, *table.find("name"), names_of(model.fractures));
  fracture.place = table.place;
  std::vector<FractureShape> shapes{draft.typed};
  std::string file;
  if (const Entry* name = table.find("file")) {
    file = existing_file(*name, model.file.parent_path()).string();
    shapes = read_fractures(file, draft.layer, model.dimension());
  } else if (const Entry* layer = table.find("layer")) {
    layer->fail("it belongs with `file`", "Remove it");
  } else if (const Entry* set = table.find("generate"); set != nullptr && !model.bounds.empty()) {
    shapes = draft.set.generate(*set, model, fracture.generated);
  }
  for (const FractureShape& shape : shapes) {
    if (!shape.continues) {
      model.fracture_parts.push_back({static_cast<int>(model.fractures.size()), shape.line,
                                      shape.aperture.value_or(model.joints[fracture.joint].aperture)});
    }
    for (Facet& facet : facets_of(shape, file.empty() ? table.place : Place{file, shape.line}, model))
      model.sheets.push_back({std::move(facet), static_cast<int>(model.fracture_parts.size()) - 1});
  }
  model.fractures.push_back(std::move(fracture));
}

}  // namespace

void declare_fractures(Keys& keys, Case& model) {
  const auto read_joints = [&model](const Entry& entry) {
    for (const Entry& table : entry.table()) {
      check_name(table.name, table);
      model.joints.push_back(Joint::read(table, model.material_needs()));
    }
  };
  keys.custom("joint", {"tables", ""}, "What fractures are like", read_joints)
      .members({{"", "", Joint::describe()}}, KeyInfo::Nesting::named);
  declare_tables<FractureDraft>(
      keys, "fracture", KeyInfo::Nesting::list,
      "Fractures may cross, touch, end anywhere and run past the model. Where they overlap, the later one holds",
      [&model](Keys& own, FractureDraft& draft) { declare_fracture(own, draft, model); },
      [&model](FractureDraft& draft, const Entry& table) { add_fracture(draft, table, model); });
}

}  // namespace talus
