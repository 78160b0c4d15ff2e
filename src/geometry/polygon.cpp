#include "geometry/polygon.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "base/angles.hpp"
#include "geometry/shape.hpp"

namespace talus {
namespace {

/// Twice the area of a triangle, positive if it turns left about the normal.
double turn(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& normal) {
  return dot(cross(b - a, c - a), normal);
}

/// Drops each corner that lies on the line through its neighbours.
void drop_straight_corners(std::vector<Vec3>& corners, double tolerance) {
  for (std::size_t at = 0, kept = 0; corners.size() > 2 && kept < corners.size();) {
    const std::size_t count = corners.size();
    const Vec3& before = corners[(at + count - 1) % count];
    const Vec3 chord = corners[(at + 1) % count] - before;
    if (norm(cross(chord, corners[at] - before)) <= tolerance * norm(chord)) {
      corners.erase(corners.begin() + static_cast<std::ptrdiff_t>(at));
      kept = 0;
    } else {
      ++at;
      ++kept;
    }
    at %= corners.size();
  }
}

/// The corner whose triangle can be cut off with the shortest cut, or -1.
int best_ear(const std::vector<Vec3>& corners, const Vec3& normal) {
  const int count = static_cast<int>(corners.size());
  int best = -1;
  double shortest = HUGE_VAL;
  for (int at = 0; at < count; ++at) {
    const Vec3& a = corners[(at + count - 1) % count];
    const Vec3& b = corners[at];
    const Vec3& c = corners[(at + 1) % count];
    const double slack = 1e-12 * dot(c - a, c - a);
    if (turn(a, b, c, normal) <= slack || norm(c - a) >= shortest) continue;
    const auto intrudes = [&](const Vec3& point) {
      return point != a && point != b && point != c &&
             std::min({turn(a, b, point, normal), turn(b, c, point, normal), turn(c, a, point, normal)}) >= -slack;
    };
    if (std::ranges::any_of(corners, intrudes)) continue;
    best = at;
    shortest = norm(c - a);
  }
  return best;
}

bool crosses_itself(const std::vector<Vec3>& corners) {
  // The net area of a bow tie may be nil, so its plane is taken from a corner.
  const auto [across, up] = axes_across(plane_of(std::span(corners).first(3)).normal);
  std::vector<Vec3> flat;
  flat.reserve(corners.size());
  for (const Vec3& corner : corners) flat.emplace_back(dot(corner - corners[0], across), dot(corner - corners[0], up));
  return self_crossing(flat).has_value();
}

}  // namespace

Vec3 pole_of(double dip, double dip_direction) {
  const double tilt = radians_of(dip);
  const double bearing = radians_of(dip_direction);
  return {std::sin(tilt) * std::sin(bearing), std::sin(tilt) * std::cos(bearing), std::cos(tilt)};
}

std::array<Vec3, 2> axes_across(const Vec3& normal) {
  const Vec3 first = cross(Vec3::axis(std::abs(normal[2]) < 0.9 ? 2 : 1), normal);
  return {first / norm(first), cross(normal, first / norm(first))};
}

Facet disk_facet(const Vec3& centre, const Vec3& normal, double radius) {
  constexpr int sides = 32;
  constexpr double angle = 2 * std::numbers::pi / sides;
  const double reach = radius * std::sqrt(angle / std::sin(angle));
  const auto [across, up] = axes_across(normal / norm(normal));
  Facet corners;
  for (int i = 0; i < sides; ++i)
    corners.push_back(centre + reach * (std::cos((i + 0.5) * angle) * across + std::sin((i + 0.5) * angle) * up));
  return corners;
}

double warp_of(const std::vector<Vec3>& corners) {
  if (corners.size() < 4 || area(corners) == 0) return 0;
  const Plane plane{plane_of(corners).normal, mean_point(corners)};
  double warp = 0;
  for (const Vec3& corner : corners) warp = std::max(warp, std::abs(plane.height(corner)));
  return warp;
}

std::optional<std::vector<Facet>> convex_parts(std::vector<Vec3> corners, double tolerance) {
  std::vector<Facet> parts;
  drop_straight_corners(corners, tolerance);
  if (corners.size() < 3) return parts;
  if (area(corners) == 0 || (corners.size() > 3 && crosses_itself(corners))) return {};
  const Vec3 normal = plane_of(corners).normal;
  bool is_convex = warp_of(corners) <= tolerance / 4;
  for (std::size_t at = 0, count = corners.size(); at < count; ++at)
    is_convex = is_convex && turn(corners[at], corners[(at + 1) % count], corners[(at + 2) % count], normal) > 0;
  while (!is_convex && corners.size() > 3) {
    const int ear = best_ear(corners, normal);
    if (ear < 0) return {};
    const int count = static_cast<int>(corners.size());
    parts.push_back({corners[(ear + count - 1) % count], corners[ear], corners[(ear + 1) % count]});
    corners.erase(corners.begin() + ear);
    drop_straight_corners(corners, tolerance);
  }
  if (corners.size() > 2) parts.push_back(std::move(corners));
  return parts;
}

Facet convex_hull(const std::vector<Vec3>& points, const Vec3& normal, int dimension) {
  const Vec3 along = axes_across(normal)[0];
  const double width = Box::around(points).longest_edge();
  // Points in a row differ by rounding, which must not decide their order.
  const Vec3 sweep = dimension == 2 ? along : along + 0.0123 * cross(normal, along);
  std::vector<Vec3> sorted = points;
  std::ranges::sort(sorted, {}, [&](const Vec3& point) { return dot(point, sweep); });
  if (dimension == 2) return {sorted.front(), sorted.back()};
  Facet hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Vec3& point : sorted) {
      while (hull.size() > start + 1 && turn(hull[hull.size() - 2], hull.back(), point, normal) <= 1e-9 * width * width)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(sorted);
  }
  return hull;
}

}  // namespace talus
