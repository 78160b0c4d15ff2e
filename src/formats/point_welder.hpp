#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "talus/base/error.hpp"
#include "talus/base/vec3.hpp"

namespace talus::formats {

/// The box around some points.
class Bounds {
 public:
  /// Refuses a point whose coordinates are not numbers, or pass the limit.
  void add(const Vec3& point, const Place& place);

  Vec3 size() const { return high_ - low_; }
  double diagonal() const { return norm(size()); }

 private:
  Vec3 low_;
  Vec3 high_;
  bool empty_ = true;
};

/// Gives one index to points that lie within a tolerance of each other.
class PointWelder {
 public:
  /// No point may lie further than 1e18 tolerances from `origin`.
  PointWelder(const Vec3& origin, double tolerance);

  int index(const Vec3& point);
  const Vec3& point(int index) const { return points_[index]; }
  std::size_t size() const { return points_.size(); }

 private:
  using Cell = std::array<std::int64_t, 3>;
  struct CellHash {
    std::size_t operator()(const Cell& cell) const;
  };

  Cell cell_of(const Vec3& point, double shift) const;

  Vec3 origin_;
  double tolerance_;
  std::vector<Vec3> points_;
  std::unordered_multimap<Cell, int, CellHash> cells_;
};

}  // namespace talus::formats
