#include "stability/slip_surface.hpp"

namespace talus {

std::optional<SlipSurface> SlipSurface::arc(const Vec3& from, const Vec3& to, double angle) {
  const Vec3 chord = to - from;
  if (angle < 0.02 || angle > std::numbers::pi || chord[0] <= 0) return {};
  const Vec3 centre = 0.5 * (from + to) + Vec3{-chord[1], chord[0]} / (2 * std::tan(angle / 2));
  if (centre[1] < std::max(from[1], to[1])) return {};
  return SlipSurface{{from, to}, Circle{centre, norm(from - centre)}};
}

SlipSurface SlipSurface::of(const Circle& circle) {
  return {{circle.centre - Vec3{circle.radius, 0}, circle.centre + Vec3{circle.radius, 0}}, circle};
}

std::vector<Vec3> SlipSurface::divided(int count) const {
  std::vector<Vec3> points{corners.front()};
  if (circle) {
    const auto angle_of = [centre = circle->centre](const Vec3& point) {
      return std::atan2(point[0] - centre[0], centre[1] - point[1]);
    };
    const std::array angles{angle_of(corners.front()), angle_of(corners.back())};
    for (int i = 1; i < count; ++i) {
      const double angle = std::lerp(angles[0], angles[1], static_cast<double>(i) / count);
      points.push_back(circle->centre + circle->radius * Vec3{std::sin(angle), -std::cos(angle)});
    }
    points.push_back(corners.back());
    return points;
  }
  for (std::size_t corner = 1; corner < corners.size(); ++corner) {
    const Vec3 along = corners[corner] - corners[corner - 1];
    const int parts = static_cast<int>(std::ceil(count * along[0] / (corners.back()[0] - corners.front()[0])));
    for (int i = 1; i <= parts; ++i) points.push_back(corners[corner - 1] + static_cast<double>(i) / parts * along);
  }
  return points;
}

SlipSurface SlipSurface::within(const Section& section) const {
  const std::vector<Section::Base> bases = section.trace(circle ? divided(20000) : corners);
  if (bases.empty()) return {};
  SlipSurface part{{bases.front().from}, circle};
  const double margin = 100 * section.painting().clearance();
  for (const Vec3& corner : corners) {
    if (!circle && corner[0] > bases.front().from[0] + margin && corner[0] < bases.back().to[0] - margin)
      part.corners.push_back(corner);
  }
  part.corners.push_back(bases.back().to);
  return part;
}

}  // namespace talus
