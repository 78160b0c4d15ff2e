#include "model/mesh_groups.hpp"

#include <fmt/format.h>

#include <set>

#include "formats/mesh_file.hpp"
#include "geometry/simplex.hpp"
#include "model/read_series.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

Facet facet_of(const SimplexMesh& mesh, const std::array<int, 3>& vertices) {
  Facet facet;
  for (int corner = 0; corner < mesh.dimension; ++corner) facet.push_back(mesh.vertices[vertices[corner]]);
  return facet;
}

/// The edge of the squares or cubes that would give as many cells.
double mean_size(const SimplexMesh& mesh) {
  double volume = 0;
  for (const auto& corners : mesh.simplices) {
    Simplex cell{.dimension = mesh.dimension};
    for (int corner = 0; corner <= mesh.dimension; ++corner) cell.points[corner] = mesh.vertices[corners[corner]];
    volume += cell.volume();
  }
  return std::pow(volume * (mesh.dimension == 2 ? 2 : 6) / static_cast<double>(mesh.simplices.size()),
                  1.0 / mesh.dimension);
}

void add_surface_groups(const SimplexMesh& mesh, Case& model) {
  for (const auto& [name, faces] : mesh.surface_groups) {
    // Some meshes have a set for every patch of surface, far more than there can be boundaries.
    if (mesh.surface_groups.size() > Boundary::most / 2 && model.text.find(name) == std::string::npos) continue;
    auto boundary = std::ranges::find(model.boundaries, name, &Boundary::name);
    if (boundary == model.boundaries.end()) {
      if (model.boundaries.size() == Boundary::most || !is_safe_name(name)) continue;
      boundary = model.boundaries.insert(boundary, {.name = name});
    }
    std::vector<Facet> facets;
    for (const auto& face : faces) facets.push_back(facet_of(mesh, face));
    boundary->mesh_group = std::make_shared<const FacetSet>(std::move(facets));
  }
}

}  // namespace

void use_mesh(const Entry& name, Case& model) {
  const auto mesh = std::make_shared<const SimplexMesh>(read_mesh(existing_file(name, model.file.parent_path())));
  if (mesh->dimension != model.dimension()) {
    name.fail(fmt::format("the mesh is {}D, and the model {}D", mesh->dimension, model.dimension()),
              "Correct model.space");
  }
  model.cover.mesh = mesh;
  model.cover.mesh_bounds = Box::around(mesh->vertices);
  for (int axis = 0; axis < mesh->dimension; ++axis) model.cover.size[axis] = mean_size(*mesh);
  add_surface_groups(*mesh, model);
}

ShapePointer group_shape(const Entry& name, const Case& model) {
  const SimplexMesh& mesh = *model.cover.mesh;
  std::vector<std::string> names;
  for (const auto& group : mesh.volume_groups) names.push_back(group.first);
  if (names.empty())
    name.fail("the region has no shape, and the mesh no groups", "Add a shape, such as a box around the mesh");
  std::set<std::array<int, 3>> outer_faces;
  for (const int cell : mesh.volume_groups.at(names[name.index_among(names, "shape here, and no group of the mesh")])) {
    for (int corner = 0; corner <= mesh.dimension; ++corner) {
      if (outer_faces.erase(mesh.face(cell, corner)) == 0) outer_faces.insert(mesh.face(cell, corner));
    }
  }
  std::vector<Facet> facets;
  facets.reserve(outer_faces.size());
  for (const auto& face : outer_faces) facets.push_back(facet_of(mesh, face));
  return solid_shape(std::move(facets));
}

}  // namespace talus
