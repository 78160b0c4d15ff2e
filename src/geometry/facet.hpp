#pragma once

#include <span>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

/// A flat convex piece of surface, by its corners in order: a polygon in 3D, and a segment (two corners) in 2D.
using Facet = std::vector<Vec3>;

struct Plane {
  Vec3 normal;  ///< of unit length
  Vec3 point;

  double height(const Vec3& other) const { return dot(normal, other - point); }
};

/// The normal times the area. It points to the right of a segment, and to where a polygon is seen anticlockwise.
Vec3 area_vector(std::span<const Vec3> facet);
double area(std::span<const Vec3> facet);
/// The facet must have an area.
Plane plane_of(std::span<const Vec3> facet);
/// The mean of some points.
Vec3 mean_point(std::span<const Vec3> points);
Vec3 nearest_point(std::span<const Vec3> facet, const Vec3& point);
double distance(std::span<const Vec3> facet, const Vec3& point);

/// The planes through a facet's edges (in 2D its ends), upright on it and facing away from it.
std::vector<Plane> rim_planes(std::span<const Vec3> facet);

/// Where points lie against a plane. One within `tolerance` of it lies on it.
enum class Side { on, below, above, across };
Side side_of(std::span<const Vec3> points, const Plane& plane, double tolerance);

struct FacetHalves {
  Facet below;
  Facet above;
};

/// Splits a facet that lies across the plane.
FacetHalves split(std::span<const Vec3> facet, const Plane& plane, double tolerance);

/// The part of a facet that is not above any of the planes; empty if there is none. The rest is added to `outside`.
Facet clip(Facet facet, std::span<const Plane> planes, double tolerance, std::vector<Facet>* outside = nullptr);

}  // namespace talus
