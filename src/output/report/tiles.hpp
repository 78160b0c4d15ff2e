#pragma once

#include "cover/cover.hpp"

namespace talus::report {

/// A triangle or a segment of a drawing, in local points. Triangles of a surface run anticlockwise from outside, and
/// segments of an outline have the outside on their right.
struct Tile {
  /// Bit k, for k below 3, says that the edge from corner k lies on the cell's boundary.
  enum Flag { of_cut_element = 8, between_regions = 16 };

  std::array<Vec3, 3> corners{};
  int element = 0;
  /// Tiles share corners only within a region, so that jumps between regions stay sharp. Views add the number of
  /// regions times the block.
  int region = 0;
  int flags = 0;
  Boundary::Set boundaries{};
};

/// A rank's share of a drawing.
struct Tiles {
  /// Of each: 2 or 3.
  int corners = 3;
  std::vector<Tile> items{};
  /// The surfaces and interfaces that meet the drawing. Coarsening keeps the points where they bend.
  std::vector<Face> rims{};
};

/// A flat drawing: a 2D model, or a section of a 3D one.
struct FlatTiles {
  Tiles area{.corners = 3};
  Tiles outline{.corners = 2};
};

FlatTiles plane_tiles(const Cover& cover);
/// The plane's normal points at the viewer. Faces that lie in the plane count once, with the element before them.
FlatTiles section_tiles(const Cover& cover, const Plane& plane, double tolerance);
/// `with_walls` adds those of the cracks, which blocks show once they part.
Tiles surface_tiles(const Cover& cover, bool with_walls = false);

/// Splits each triangle in four, to show fields that are curved within an element.
void subdivide(Tiles& tiles);

}  // namespace talus::report
