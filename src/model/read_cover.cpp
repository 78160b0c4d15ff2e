#include "model/mesh_groups.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

void declare_refinements(Keys& keys, Case& model) {
  const auto declare = [&model](Keys& own, Refinement& refinement) {
    own.quantity("size", refinement.size, units::metre, "Cells are halved until they are no larger")
        .above(0)
        .required();
    own.custom("near", forms::text(), "A region, a boundary or a fracture", [](const Entry& name) { name.string(); });
    own.custom("box", box_form(), "In place of `near`",
               [&](const Entry& entry) { refinement.box = read_box(entry, model.dimension()); });
    own.quantity("distance", refinement.distance, units::metre, "How far the finer cells reach").at_least(0);
    own.exclusive({"near", "box"}, true);
  };
  const auto finish = [&model](Refinement& refinement, const Entry& table) {
    refinement.place = table.find("size")->place;
    model.cover.refinements.push_back(refinement);
  };
  declare_tables<Refinement>(keys, "refine", KeyInfo::Nesting::list, "Finer cells in a part of the model", declare,
                             finish);
}

}  // namespace

void declare_cover(Keys& keys, Case& model) {
  const auto declare = [&model](Keys& own, std::optional<Vec3>& size, std::optional<Vec3>& shift) {
    own.per_axis("size", size, model.dimension(), units::metre, "The edge of the grid's squares or cubes").above(0);
    own.integer("order", model.cover.order, "Of the displacement: 2 is quadratic; 1 is linear and stabilised")
        .at_least(1)
        .at_most(2);
    own.per_axis("shift", shift, model.dimension(), units::one, "Moves the grid off the model's lower corner, in cells")
        .fallback("0");
    declare_refinements(own, model);
    own.custom("file", forms::text(),
               "A Gmsh `.msh` or Abaqus `.inp` mesh in place of the grid. Its surface groups name boundaries",
               [&model](const Entry& name) { use_mesh(name, model); });
    own.exclusive({"size", "file"}, true);
    own.exclusive({"file", "shift"}, false);
    own.exclusive({"file", "refine"}, false);
  };
  const auto read = [&model, declare](const Entry& table) {
    std::optional<Vec3> size;
    std::optional<Vec3> shift;
    Keys own;
    declare(own, size, shift);
    own.read(table);
    model.cover.size = size.value_or(model.cover.size);
    model.cover.shift = shift.value_or(Vec3{});
    model.cover.size_place = table.find(size ? "size" : "file")->place;
  };
  std::optional<Vec3> unused;
  Keys sample;
  declare(sample, unused, unused);
  keys.custom("cover", {"table", ""}, "The grid that is laid over the model", read)
      .members({{"", "", sample.describe()}})
      .required();
}

void resolve_refinements(const Entry& cover, Case& model) {
  // Boundaries come first, so that a void's name means its wall.
  std::vector<std::string> names = names_of(model.boundaries);
  for (const Region& region : model.regions) names.push_back(region.name);
  for (const Fracture& fracture : model.fractures) names.push_back(fracture.name);
  const int boundaries = static_cast<int>(model.boundaries.size());
  for (std::size_t i = 0; i < model.cover.refinements.size(); ++i) {
    const Entry* near = cover.find("refine")->items[i].find("near");
    if (near == nullptr) continue;
    const int index = near->index_among(names, "region, boundary or fracture");
    Refinement& refinement = model.cover.refinements[i];
    if (index < boundaries) {
      refinement.boundary = index;
    } else if (index < boundaries + std::ssize(model.regions)) {
      refinement.region = index - boundaries;
    } else {
      refinement.fracture = index - boundaries - static_cast<int>(model.regions.size());
    }
  }
}

}  // namespace talus
