#pragma once

#include <optional>
#include <vector>

#include "geometry/facet.hpp"

namespace talus {

/// The upward normal of a plane that dips below the horizontal towards a bearing, clockwise from +y (degrees).
Vec3 pole_of(double dip, double dip_direction);
/// Two unit vectors at right angles to a unit normal and to each other, in right-handed order before it.
std::array<Vec3, 2> axes_across(const Vec3& normal);
/// A regular polygon with the area of the disk.
Facet disk_facet(const Vec3& centre, const Vec3& normal, double radius);

/// How far the corners of a polygon in space lie off its mean plane.
double warp_of(const std::vector<Vec3>& corners);
/// Convex facets with a polygon's own corners and winding: itself if it is flat and convex, and otherwise triangles.
/// None if it has no area, and no result if its outline crosses itself.
std::optional<std::vector<Facet>> convex_parts(std::vector<Vec3> corners, double tolerance);
/// Of points in a plane; in 2D, of points on a line.
Facet convex_hull(const std::vector<Vec3>& points, const Vec3& normal, int dimension);

}  // namespace talus
