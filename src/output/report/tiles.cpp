#include "output/report/tiles.hpp"

namespace talus::report {
namespace {

int cell_edge_flags(const SimplexFrame& cell, int dimension, const std::array<Vec3, 3>& corners) {
  const std::array weights{cell.coordinates(corners[0]), cell.coordinates(corners[1]), cell.coordinates(corners[2])};
  int flags = 0;
  for (int face = 0; face <= dimension; ++face) {
    const auto lies_on = [&](int corner) { return std::abs(weights[corner % 3][face]) < 1e-7; };
    for (int edge = 0; edge < 3; ++edge) {
      if (lies_on(edge) && lies_on(edge + 1) && !lies_on(edge + 2)) flags |= 1 << edge;
    }
  }
  return flags;
}

void add_polygon(const Cover& cover, int element, std::span<const Vec3> polygon, const Boundary::Set& boundaries,
                 Tiles& tiles) {
  if (polygon.size() < 3) return;
  const SimplexFrame cell(cover.simplex_of(element));
  const int cut = cover.elements[element].is_whole() ? 0 : Tile::of_cut_element;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const std::array corners{polygon[0], polygon[i - 1], polygon[i]};
    tiles.items.push_back({corners, element, cover.elements[element].region,
                           cut | cell_edge_flags(cell, cover.dimension, corners), boundaries});
  }
}

/// Calls `take` with each face of the surface and of the interfaces that this rank answers for, its boundaries and its
/// flags.
template <class Take>
void for_each_rim(const Cover& cover, Take take) {
  for (const SurfaceFace& face : cover.surface) take(face, face.boundaries, 0);
  for (const Interface& interface : cover.interfaces) {
    if (!cover.owns(interface.elements[0])) continue;
    for (const Face& face : interface.faces) take(face, Boundary::Set(), Tile::between_regions);
  }
  for (int crack = 0; crack < cover.owned_cracks; ++crack)
    take(cover.cracks[crack], Boundary::Set(), Tile::between_regions);
}

void add_segment(Face segment, const Vec3& to_viewer, const Boundary::Set& boundaries, int flags, FlatTiles& tiles) {
  Facet& ends = segment.facet;
  if (dot(cross(ends[1] - ends[0], to_viewer), segment.normal) < 0) std::swap(ends[0], ends[1]);
  tiles.outline.items.push_back({.corners = {ends[0], ends[1], ends[1]}, .flags = flags, .boundaries = boundaries});
  tiles.outline.rims.push_back(segment);
  tiles.area.rims.push_back(std::move(segment));
}

/// Where the lines from points above a plane to the others meet it. For a tetrahedron they come in the order of the
/// section's corners.
Facet crossings(std::span<const Vec3> points, bool is_polygon, const Plane& plane, double tolerance) {
  const auto is_above = [&](const Vec3& point) { return plane.height(point) > tolerance; };
  Facet found;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!is_above(points[i])) continue;
    for (std::size_t j = 0; j < points.size(); ++j) {
      const bool is_edge = !is_polygon || (i + 1) % points.size() == j || (j + 1) % points.size() == i;
      if (!is_edge || is_above(points[j])) continue;
      const double depth = std::max(-plane.height(points[j]), 0.0);
      found.push_back(points[j] + depth / (depth + plane.height(points[i])) * (points[i] - points[j]));
    }
  }
  if (found.size() == 4) std::swap(found[2], found[3]);
  return found;
}

}  // namespace

FlatTiles plane_tiles(const Cover& cover) {
  FlatTiles tiles;
  for (int element = 0; element < cover.owned_elements; ++element) {
    for (const Simplex& piece : cover.pieces_of(element)) add_polygon(cover, element, piece.corners(), {}, tiles.area);
  }
  for_each_rim(cover, [&](const Face& face, const Boundary::Set& boundaries, int flags) {
    add_segment(face, Vec3::axis(2), boundaries, flags, tiles);
  });
  return tiles;
}

FlatTiles section_tiles(const Cover& cover, const Plane& plane, double tolerance) {
  FlatTiles tiles;
  for (int element = 0; element < cover.owned_elements; ++element) {
    if (crossings(cover.simplex_of(element).corners(), false, plane, tolerance).empty()) continue;
    for (const Simplex& piece : cover.pieces_of(element))
      add_polygon(cover, element, crossings(piece.corners(), false, plane, tolerance), {}, tiles.area);
  }
  for_each_rim(cover, [&](const Face& face, const Boundary::Set& boundaries, int flags) {
    Facet ends = crossings(face.facet, true, plane, tolerance);
    if (ends.size() == 2) add_segment({std::move(ends), face.normal}, plane.normal, boundaries, flags, tiles);
  });
  return tiles;
}

Tiles surface_tiles(const Cover& cover, bool with_walls) {
  Tiles tiles;
  const auto add = [&](int element, Facet polygon, const Vec3& outward, const Boundary::Set& boundaries) {
    if (dot(area_vector(polygon), outward) < 0) std::ranges::reverse(polygon);
    add_polygon(cover, element, polygon, boundaries, tiles);
  };
  for (const SurfaceFace& face : cover.surface) add(face.element, face.facet, face.normal, face.boundaries);
  for (const Crack& crack : std::span(cover.cracks).first(with_walls ? cover.cracks.size() : 0)) {
    if (cover.owns(crack.elements[0])) add(crack.elements[0], crack.facet, crack.normal, {});
    if (cover.owns(crack.elements[1])) add(crack.elements[1], crack.facet, -crack.normal, {});
  }
  for_each_rim(cover, [&](const Face& face, const Boundary::Set&, int) { tiles.rims.push_back(face); });
  return tiles;
}

void subdivide(Tiles& tiles) {
  constexpr int edge_bits = 7;
  std::vector<Tile> parts;
  for (const Tile& tile : tiles.items) {
    const auto middle = [&](int edge) { return 0.5 * (tile.corners[edge % 3] + tile.corners[(edge + 1) % 3]); };
    const auto add = [&](const std::array<Vec3, 3>& corners, int edges) {
      parts.push_back({corners, tile.element, tile.region, (tile.flags & ~edge_bits) | edges, tile.boundaries});
    };
    const auto flag = [&](int edge) { return (tile.flags >> (edge % 3)) & 1; };
    for (int corner = 0; corner < 3; ++corner)
      add({tile.corners[corner], middle(corner), middle(corner + 2)}, flag(corner) | flag(corner + 2) << 2);
    add({middle(0), middle(1), middle(2)}, 0);
  }
  tiles.items = std::move(parts);
}

}  // namespace talus::report
