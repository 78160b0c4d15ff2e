#include "geometry/polytope.hpp"

#include <algorithm>

namespace talus {
namespace {

/// The convex outline of points that lie in a plane.
Facet outline(std::vector<Vec3> points, const Vec3& normal, int dimension) {
  std::ranges::sort(points, std::less<Vec3>());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (std::ssize(points) < dimension) return {};
  if (dimension == 2) {
    const Vec3 along = cross(normal, Vec3::axis(2));
    const auto [first, last] = std::ranges::minmax(points, {}, [&](const Vec3& point) { return dot(along, point); });
    return {first, last};
  }
  const Vec3 centre = mean_point(points);
  const Vec3 furthest = std::ranges::max(points, {}, [&](const Vec3& point) { return norm(point - centre); }) - centre;
  const Vec3 across = cross(normal, furthest);
  std::vector<std::pair<double, Vec3>> turned;
  turned.reserve(points.size());
  for (const Vec3& point : points) {
    turned.emplace_back(std::atan2(dot(across, point - centre), dot(furthest, point - centre)), point);
  }
  std::ranges::stable_sort(turned, {}, &std::pair<double, Vec3>::first);
  std::ranges::transform(turned, points.begin(), &std::pair<double, Vec3>::second);
  return points;
}

bool lies_across(const Polytope& polytope, const Plane& plane, double tolerance) {
  bool below = false;
  bool above = false;
  for (const Facet& facet : polytope.facets) {
    const Side side = side_of(facet, plane, tolerance);
    below = below || side == Side::below || side == Side::across;
    above = above || side == Side::above || side == Side::across;
    if (below && above) return true;
  }
  return false;
}

}  // namespace

Polytope Polytope::of(const Simplex& simplex) {
  Polytope polytope;
  for (int corner = 0; corner <= simplex.dimension; ++corner) polytope.facets.push_back(simplex.facet(corner));
  return polytope;
}

Vec3 Polytope::centre() const {
  std::vector<Vec3> centres;
  centres.reserve(facets.size());
  for (const Facet& facet : facets) centres.push_back(mean_point(facet));
  return mean_point(centres);
}

void Polytope::triangulate(std::vector<Simplex>& simplices) const {
  const Vec3& apex = facets[0][0];
  for (const Facet& facet : facets) {
    if (std::ranges::find(facet, apex) != facet.end()) continue;
    if (facet.size() == 2) simplices.push_back({{apex, facet[0], facet[1]}, 2});
    for (std::size_t i = 2; i < facet.size(); ++i) simplices.push_back({{apex, facet[0], facet[i - 1], facet[i]}, 3});
  }
}

std::optional<PolytopeHalves> split(const Polytope& polytope, const Plane& plane, double tolerance) {
  if (!lies_across(polytope, plane, tolerance)) return {};
  PolytopeHalves halves;
  std::vector<Vec3> on_plane;
  for (const Facet& facet : polytope.facets) {
    const Side side = side_of(facet, plane, tolerance);
    if (side == Side::across) {
      FacetHalves parts = split(facet, plane, tolerance);
      halves.below.facets.push_back(std::move(parts.below));
      halves.above.facets.push_back(std::move(parts.above));
    } else if (side != Side::on) {
      (side == Side::below ? halves.below : halves.above).facets.push_back(facet);
    }
    for (const Vec3& corner : side == Side::across ? halves.below.facets.back() : facet) {
      if (std::abs(plane.height(corner)) <= tolerance) on_plane.push_back(corner);
    }
  }
  halves.section = outline(std::move(on_plane), plane.normal, polytope.dimension());
  if (halves.section.empty()) return {};
  halves.below.facets.push_back(halves.section);
  halves.above.facets.push_back(halves.section);
  return halves;
}

}  // namespace talus
