#include "geometry/facet.hpp"

#include <algorithm>
#include <limits>

namespace talus {
namespace {

Vec3 nearest_between(const Vec3& start, const Vec3& end, const Vec3& point) {
  const Vec3 along = end - start;
  const double squared = dot(along, along);
  const double share = squared > 0 ? std::clamp(dot(point - start, along) / squared, 0.0, 1.0) : 0;
  return start + share * along;
}

}  // namespace

Vec3 area_vector(std::span<const Vec3> facet) {
  if (facet.size() == 2) return cross(facet[1] - facet[0], Vec3::axis(2));
  Vec3 sum;
  for (std::size_t i = 2; i < facet.size(); ++i) sum += cross(facet[i - 1] - facet[0], facet[i] - facet[0]);
  return 0.5 * sum;
}

double area(std::span<const Vec3> facet) { return norm(area_vector(facet)); }

Plane plane_of(std::span<const Vec3> facet) {
  const Vec3 normal = area_vector(facet);
  return {normal / norm(normal), facet[0]};
}

Vec3 mean_point(std::span<const Vec3> points) {
  Vec3 offset;
  for (const Vec3& point : points) offset += point - points[0];
  return points[0] + offset / static_cast<double>(points.size());
}

Vec3 nearest_point(std::span<const Vec3> facet, const Vec3& point) {
  if (facet.size() == 2) return nearest_between(facet[0], facet[1], point);
  const Vec3 normal = area_vector(facet);
  bool over_it = norm(normal) > 0;
  Vec3 on_rim = facet[0];
  for (std::size_t i = 0; i < facet.size(); ++i) {
    const Vec3& next = facet[(i + 1) % facet.size()];
    over_it = over_it && dot(cross(next - facet[i], point - facet[i]), normal) > 0;
    const Vec3 on_edge = nearest_between(facet[i], next, point);
    if (dot(on_edge - point, on_edge - point) < dot(on_rim - point, on_rim - point)) on_rim = on_edge;
  }
  return over_it ? point - dot(normal, point - facet[0]) / dot(normal, normal) * normal : on_rim;
}

double distance(std::span<const Vec3> facet, const Vec3& point) { return norm(nearest_point(facet, point) - point); }

std::vector<Plane> rim_planes(std::span<const Vec3> facet) {
  const Vec3 normal = area_vector(facet);
  std::vector<Plane> planes;
  for (std::size_t i = 0; i < facet.size(); ++i) {
    const Vec3 along = facet[(i + 1) % facet.size()] - facet[i];
    const Vec3 outward = facet.size() == 2 ? -along : cross(along, normal);
    if (norm(outward) > 0) planes.push_back({outward / norm(outward), facet[i]});
  }
  return planes;
}

Side side_of(std::span<const Vec3> points, const Plane& plane, double tolerance) {
  bool below = false;
  bool above = false;
  for (const Vec3& point : points) {
    const double height = plane.height(point);
    below = below || height < -tolerance;
    above = above || height > tolerance;
  }
  if (below) return above ? Side::across : Side::below;
  return above ? Side::above : Side::on;
}

FacetHalves split(std::span<const Vec3> facet, const Plane& plane, double tolerance) {
  FacetHalves halves;
  halves.below.reserve(facet.size() + 1);
  halves.above.reserve(facet.size() + 1);
  for (std::size_t i = 0; i < facet.size(); ++i) {
    const Vec3& here = facet[i];
    const double height = plane.height(here);
    if (height <= tolerance) halves.below.push_back(here);
    if (height >= -tolerance) halves.above.push_back(here);
    if (facet.size() == 2 && i == 1) break;
    const Vec3& next = facet[(i + 1) % facet.size()];
    const double next_height = plane.height(next);
    if (std::min(height, next_height) >= -tolerance || std::max(height, next_height) <= tolerance) continue;
    // Always from the lower end, so that the two facets on an edge get the very same point.
    const Vec3 crossing = height < 0 ? here + height / (height - next_height) * (next - here)
                                     : next + next_height / (next_height - height) * (here - next);
    halves.below.push_back(crossing);
    halves.above.push_back(crossing);
  }
  return halves;
}

Facet clip(Facet facet, std::span<const Plane> planes, double tolerance, std::vector<Facet>* outside) {
  for (const Plane& plane : planes) {
    const Side side = side_of(facet, plane, tolerance);
    if (side == Side::above) {
      if (outside != nullptr) outside->push_back(std::move(facet));
      return {};
    }
    if (side != Side::across) continue;
    FacetHalves halves = split(facet, plane, tolerance);
    if (outside != nullptr) outside->push_back(std::move(halves.above));
    facet = std::move(halves.below);
  }
  return facet;
}

}  // namespace talus
