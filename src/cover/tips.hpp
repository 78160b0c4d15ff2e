#pragma once

#include "cover/painting.hpp"

namespace talus {

/// In 2D: an end of a fracture that touches no other sheet. Points are local.
struct Tip {
  int sheet = 0;
  /// Of the sheet.
  int corner = 0;
  /// From the tip back to the fracture's other end.
  std::vector<Vec3> path;

  const Vec3& point() const { return path.front(); }
  Vec3 heading() const { return (path[0] - path[1]) / norm(path[0] - path[1]); }
  /// From the heading to a point, anticlockwise. It jumps across the path alone, and across its continuation.
  double angle_to(const Vec3& other) const;
};

/// In the order of the fractures' parts, whatever has grown. Some may lie outside the ground.
std::vector<Tip> find_tips(const Painting& painting);

/// Anticlockwise, between vectors of the plane.
inline double angle_between(const Vec3& from, const Vec3& to) { return std::atan2(cross(from, to)[2], dot(from, to)); }
inline Vec3 turned_by(const Vec3& vector, double angle) {
  return std::cos(angle) * vector + std::sin(angle) * Vec3{-vector[1], vector[0]};
}

}  // namespace talus
