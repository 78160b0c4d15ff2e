#pragma once

#include <array>
#include <span>

#include "geometry/facet.hpp"

namespace talus {

/// Barycentric coordinates; in a triangle the last one is 0.
using Barycentric = std::array<double, 4>;

/// A triangle (2D) or a tetrahedron (3D).
struct Simplex {
  std::array<Vec3, 4> points{};
  int dimension = 0;

  std::span<const Vec3> corners() const { return {points.data(), static_cast<std::size_t>(dimension) + 1}; }
  double volume() const;
  /// The facet opposite a corner.
  Facet facet(int corner) const;
  Vec3 point_at(const Barycentric& coordinates) const;
  /// 0 for a point inside.
  double distance(const Vec3& point) const;
};

/// The map from points to the barycentric coordinates of a simplex.
class SimplexFrame {
 public:
  explicit SimplexFrame(const Simplex& simplex);

  /// Of each coordinate; it points from the opposite facet to the corner.
  const std::array<Vec3, 4>& gradients() const { return gradients_; }

  Barycentric coordinates(const Vec3& point) const {
    const Vec3 offset = point - first_;
    return {1 + dot(gradients_[0], offset), dot(gradients_[1], offset), dot(gradients_[2], offset),
            dot(gradients_[3], offset)};
  }

  Vec3 outward_normal(int corner) const { return -gradients_[corner] / norm(gradients_[corner]); }

 private:
  Vec3 first_;
  std::array<Vec3, 4> gradients_{};
};

}  // namespace talus
