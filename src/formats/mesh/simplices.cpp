#include "formats/mesh/simplices.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/point_welder.hpp"

namespace talus::formats {
namespace {

using Simplex = std::array<int, 4>;
using Facet = std::array<int, 3>;
using Nodes = std::vector<Vec3>;

template <class Value>
void sort_uniquely(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The corners of a polygon in turn from the lowest, without the repeats of a collapsed element.
std::vector<int> ring_of(const Face& face) {
  std::vector<int> ring(face.begin(), std::find(face.begin(), face.end(), -1));
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  return ring;
}

/// The same for a face whichever element gives it.
Face key_of(const Face& face) {
  std::vector<int> ring = ring_of(face);
  if (ring.size() > 2 && ring[1] > ring.back()) std::reverse(ring.begin() + 1, ring.end());
  Face key{-1, -1, -1, -1};
  std::copy(ring.begin(), ring.end(), key.begin());
  return key;
}

/// A fan from the lowest corner, so that the elements on both sides of a face split it alike.
std::vector<Facet> facets_of(const Face& face, int dimension) {
  const std::vector<int> ring = ring_of(face);
  if (dimension == 2 && ring.size() == 2) return {{ring[0], ring[1], -1}};
  std::vector<Facet> facets;
  for (std::size_t i = 2; i < ring.size(); ++i) facets.push_back({ring[0], ring[i - 1], ring[i]});
  return facets;
}

/// Area or volume with its sign, over that of a cube on the longest edge from the first corner.
double fullness(const Simplex& simplex, const Nodes& nodes) {
  const Vec3 a = nodes[simplex[1]] - nodes[simplex[0]];
  const Vec3 b = nodes[simplex[2]] - nodes[simplex[0]];
  if (simplex[3] < 0) return cross(a, b)[2] / std::max({dot(a, a), dot(b, b), 1e-200});
  const Vec3 c = nodes[simplex[3]] - nodes[simplex[0]];
  return dot(cross(a, b), c) / std::pow(std::max({norm(a), norm(b), norm(c), 1e-50}), 3);
}

/// A quadrilateral's diagonal concerns no neighbour, so it can be the one that makes the better triangles.
std::vector<Simplex> split_plane(const Element& element, const Nodes& nodes) {
  const auto& corners = element.corners;
  const std::vector<int> ring =
      ring_of({corners[0], corners[1], corners[2], element.shape == Shape::triangle ? -1 : corners[3]});
  if (ring.size() < 3) return {};
  if (ring.size() == 3) return {{ring[0], ring[1], ring[2], -1}};
  const auto halves = [&](int i) {
    return std::vector<Simplex>{{ring[i + 1], ring[i + 2], ring[i], -1}, {ring[(i + 3) % 4], ring[i], ring[i + 2], -1}};
  };
  const auto quality = [&](int i) { return fullness(halves(i)[0], nodes) * fullness(halves(i)[1], nodes); };
  return halves(quality(1) > 1.000001 * quality(0) ? 1 : 0);
}

/// Cones from the lowest corner over the faces that lack it. They meet the other faces in those faces' own fans.
std::vector<Simplex> split_solid(const Element& element) {
  const int apex = *std::min_element(element.corners.begin(), element.corners.begin() + corner_count(element.shape));
  std::vector<Simplex> simplices;
  for (const Face& face : element.faces()) {
    for (const Facet& facet : facets_of(face, 3)) {
      if (facet[0] != apex) simplices.push_back({facet[0], facet[1], facet[2], apex});
    }
  }
  return simplices;
}

std::vector<Simplex> split(const Element& element, const Nodes& nodes, const std::string& file) {
  std::vector<Simplex> simplices =
      dimension_of(element.shape) == 2 ? split_plane(element, nodes) : split_solid(element);
  const double sign = !simplices.empty() && fullness(simplices.front(), nodes) < 0 ? -1 : 1;
  const auto is_sound = [&](const Simplex& simplex) { return sign * fullness(simplex, nodes) > 1e-14; };
  if (simplices.empty() || !std::all_of(simplices.begin(), simplices.end(), is_sound)) {
    throw InputError({file}, fmt::format("element {} is flat, or too twisted to be split", element.number),
                     "Repair the mesh there, or mesh with triangles or tetrahedra");
  }
  if (sign < 0) {
    for (Simplex& simplex : simplices) std::swap(simplex[0], simplex[1]);
  }
  return simplices;
}

/// For each element, the first with the same corners. Gmsh 2.2 repeats an element for each of its groups.
std::vector<int> first_copies(const std::vector<Element>& elements) {
  std::vector<std::pair<std::array<int, 8>, int>> keys;
  keys.reserve(elements.size());
  for (const Element& element : elements) {
    std::array<int, 8> corners = element.corners;
    std::fill(corners.begin() + corner_count(element.shape), corners.end(), -1 - dimension_of(element.shape));
    std::sort(corners.begin(), corners.end());
    keys.emplace_back(corners, static_cast<int>(keys.size()));
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> first(elements.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    first[keys[i].second] = i > 0 && keys[i].first == keys[i - 1].first ? first[keys[i - 1].second] : keys[i].second;
  }
  return first;
}

/// Brings a plane mesh into the x-y plane, from one parallel to it or to the x-z plane.
void flatten(ElementMesh& mesh, const std::string& file) {
  const Place place{file};
  Bounds bounds;
  for (const Element& element : mesh.elements) {
    if (dimension_of(element.shape) != 2) continue;
    for (int i = 0; i < corner_count(element.shape); ++i) bounds.add(mesh.nodes[element.corners[i]], place);
  }
  const int up = bounds.size()[1] < bounds.size()[2] ? 2 : 1;
  if (bounds.size()[3 - up] > 1e-6 * bounds.diagonal()) {
    throw InputError(place, "the mesh is a surface in space, with no solid elements",
                     "Mesh the volume (in Gmsh, put it in a physical group too), or lay a 2D mesh in the x-y plane");
  }
  for (Vec3& node : mesh.nodes) node = {node[0], node[up]};
}

/// The keys of the elements' faces, sorted. One that two elements share is there twice.
std::vector<Face> all_faces(const ElementMesh& mesh, const std::vector<int>& first, int dimension) {
  std::vector<Face> faces;
  for (std::size_t i = 0; i < mesh.elements.size(); ++i) {
    if (first[i] != static_cast<int>(i) || dimension_of(mesh.elements[i].shape) != dimension) continue;
    for (const Face& face : mesh.elements[i].faces()) faces.push_back(key_of(face));
  }
  std::sort(faces.begin(), faces.end());
  return faces;
}

void add_faces_of_node_groups(ElementMesh& mesh, const std::vector<Face>& faces) {
  std::vector<Face> outer;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if ((i == 0 || faces[i - 1] != faces[i]) && (i + 1 == faces.size() || faces[i + 1] != faces[i]))
      outer.push_back(faces[i]);
  }
  for (auto& [name, members] : mesh.node_groups) {
    if (mesh.face_groups.contains(name)) continue;
    std::vector<int>& nodes = members;
    sort_uniquely(nodes);
    const auto is_member = [&](int node) { return node < 0 || std::binary_search(nodes.begin(), nodes.end(), node); };
    for (const int node : nodes) {
      auto face = std::lower_bound(outer.begin(), outer.end(), Face{node, -1, -1, -1});
      for (; face != outer.end() && face->front() == node; ++face) {
        if (std::all_of(face->begin(), face->end(), is_member)) mesh.face_groups[name].push_back(*face);
      }
    }
  }
}

void add_faces_of_element_groups(ElementMesh& mesh, int dimension) {
  for (const auto& [name, members] : mesh.element_groups) {
    for (const int member : members) {
      const Element& element = mesh.elements[member];
      if (dimension_of(element.shape) != dimension - 1) continue;
      Face face{-1, -1, -1, -1};
      std::copy_n(element.corners.begin(), corner_count(element.shape), face.begin());
      mesh.face_groups[name].push_back(face);
    }
  }
}

/// Beams, bolts and shells that are no element's face bound nothing, and are left out.
void add_surface_groups(ElementMesh& mesh, const std::vector<int>& first, SimplexMesh& result) {
  add_faces_of_element_groups(mesh, result.dimension);
  if (mesh.face_groups.empty() && mesh.node_groups.empty()) return;
  const std::vector<Face> faces = all_faces(mesh, first, result.dimension);
  add_faces_of_node_groups(mesh, faces);
  for (auto& [name, members] : mesh.face_groups) {
    std::transform(members.begin(), members.end(), members.begin(), key_of);
    sort_uniquely(members);
    for (const Face& face : members) {
      if (!std::binary_search(faces.begin(), faces.end(), face)) continue;
      for (const Facet& facet : facets_of(face, result.dimension)) result.surface_groups[name].push_back(facet);
    }
  }
}

/// Keeps the nodes that are corners, in their order.
void keep_vertices(const Nodes& nodes, SimplexMesh& result) {
  std::vector<int> vertex(nodes.size(), -1);
  for (const Simplex& simplex : result.simplices) {
    for (int i = 0; i <= result.dimension; ++i) vertex[simplex[i]] = 0;
  }
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (vertex[node] < 0) continue;
    vertex[node] = static_cast<int>(result.vertices.size());
    result.vertices.push_back(nodes[node]);
  }
  const auto renumber = [&](auto& lists) {
    for (auto& list : lists) {
      for (int& index : list) index = index < 0 ? index : vertex[index];
    }
  };
  renumber(result.simplices);
  for (auto& group : result.surface_groups) renumber(group.second);
}

}  // namespace

SimplexMesh split_into_simplices(ElementMesh mesh, const std::string& file) {
  SimplexMesh result;
  for (const Element& element : mesh.elements)
    result.dimension = std::max(result.dimension, dimension_of(element.shape));
  if (result.dimension < 2) {
    throw InputError({file}, "the mesh has no plane or solid elements",
                     "Mesh the areas or volumes (in Gmsh, put them in a physical group too)");
  }
  if (result.dimension == 2) flatten(mesh, file);

  const std::vector<int> first = first_copies(mesh.elements);
  std::vector<int> starts{0};  // of each element's simplices
  for (std::size_t i = 0; i < mesh.elements.size(); ++i) {
    if (first[i] == static_cast<int>(i) && dimension_of(mesh.elements[i].shape) == result.dimension) {
      for (const Simplex& simplex : split(mesh.elements[i], mesh.nodes, file)) result.simplices.push_back(simplex);
    }
    starts.push_back(static_cast<int>(result.simplices.size()));
  }
  for (const auto& [name, members] : mesh.element_groups) {
    std::vector<int> simplices;
    for (const int member : members) {
      for (int i = starts[first[member]]; i < starts[first[member] + 1]; ++i) simplices.push_back(i);
    }
    sort_uniquely(simplices);
    if (!simplices.empty()) result.volume_groups[name] = std::move(simplices);
  }
  add_surface_groups(mesh, first, result);
  keep_vertices(mesh.nodes, result);
  return result;
}

}  // namespace talus::formats
