#include "geometry/simplex.hpp"

#include <algorithm>
#include <limits>

namespace talus {
namespace {

/// The edges from the first corner; a triangle is completed by the unit vector out of its plane.
std::array<Vec3, 3> spanning_edges(const Simplex& simplex) {
  const auto& points = simplex.points;
  return {points[1] - points[0], points[2] - points[0], simplex.dimension == 3 ? points[3] - points[0] : Vec3::axis(2)};
}

}  // namespace

double Simplex::volume() const {
  const auto [a, b, c] = spanning_edges(*this);
  return std::abs(dot(cross(a, b), c)) / (dimension == 3 ? 6 : 2);
}

Facet Simplex::facet(int corner) const {
  Facet facet(corners().begin(), corners().end());
  facet.erase(facet.begin() + corner);
  return facet;
}

Vec3 Simplex::point_at(const Barycentric& coordinates) const {
  Vec3 offset;
  for (int corner = 1; corner <= dimension; ++corner) offset += coordinates[corner] * (points[corner] - points[0]);
  return points[0] + offset;
}

double Simplex::distance(const Vec3& point) const {
  if (volume() > 0 && std::ranges::min(SimplexFrame(*this).coordinates(point)) >= 0) return 0;
  double nearest = std::numeric_limits<double>::infinity();
  for (int corner = 0; corner <= dimension; ++corner)
    nearest = std::min(nearest, talus::distance(facet(corner), point));
  return nearest;
}

SimplexFrame::SimplexFrame(const Simplex& simplex) : first_(simplex.points[0]) {
  const auto [a, b, c] = spanning_edges(simplex);
  const double inverse = 1 / dot(cross(a, b), c);
  gradients_[1] = inverse * cross(b, c);
  gradients_[2] = inverse * cross(c, a);
  if (simplex.dimension == 3) gradients_[3] = inverse * cross(a, b);
  gradients_[0] = -(gradients_[1] + gradients_[2] + gradients_[3]);
}

}  // namespace talus
