#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geometry/box.hpp"
#include "geometry/facet.hpp"

namespace talus {

/// A part of the plane or of space with a faceted surface.
class Shape {
 public:
  virtual ~Shape() = default;

  /// For a point on the surface, either answer may come.
  virtual bool contains(const Vec3& point) const = 0;
  virtual Box bounds() const = 0;
  /// Facets that cover the surface, and may reach past it, moved by `offset`.
  virtual std::vector<Facet> facets(const Vec3& offset) const = 0;
  /// Whether a point is beyond the rim of a terrain, seen from above.
  virtual bool is_beyond_rim(const Vec3& /*point*/) const { return false; }
};

using ShapePointer = std::shared_ptr<const Shape>;

ShapePointer box_shape(const Box& box, int dimension);
/// Of either winding. Where it overlaps itself, it counts once.
ShapePointer polygon_shape(const std::vector<Vec3>& corners);
/// A polygon in (x, z), given as 2D points, drawn out along y.
ShapePointer extruded_shape(const std::vector<Vec3>& section, double front, double back);
/// What a closed surface of triangles, or of segments, encloses. They share corners exactly, and may face either way.
ShapePointer solid_shape(std::vector<Facet> facets);
/// A disc or a sphere with `segments` around its equator, and its corners on the true surface.
ShapePointer ball_shape(const Vec3& centre, double radius, int segments, int dimension);

/// The outline of a band about a polyline, with mitred bends. No segment may double back on the one before.
std::vector<Vec3> band_outline(const std::vector<Vec3>& polyline, double thickness);

/// A point at which two edges of a polygon cross, if there is one. Edges may touch.
std::optional<Vec3> self_crossing(const std::vector<Vec3>& corners);

}  // namespace talus
