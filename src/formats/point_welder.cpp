#include "formats/point_welder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/limits.hpp"

namespace talus::formats {

void Bounds::add(const Vec3& point, const Place& place) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!(std::abs(point[axis]) <= limits::coordinate)) {
      throw InputError(place, fmt::format("a point has the coordinate {}", point[axis]),
                       "Correct it, or export the file again");
    }
    low_[axis] = empty_ ? point[axis] : std::min(low_[axis], point[axis]);
    high_[axis] = empty_ ? point[axis] : std::max(high_[axis], point[axis]);
  }
  empty_ = false;
}

PointWelder::PointWelder(const Vec3& origin, double tolerance)
    : origin_(origin), tolerance_(std::max(tolerance, 1e-100)) {}

std::size_t PointWelder::CellHash::operator()(const Cell& cell) const {
  std::uint64_t hash = 0;
  for (const std::int64_t index : cell)
    hash = (hash ^ (hash >> 29) ^ static_cast<std::uint64_t>(index)) * 0x9E3779B97F4A7C15U;
  return hash;
}

PointWelder::Cell PointWelder::cell_of(const Vec3& point, double shift) const {
  // Cells much wider than the tolerance spare most points a look into the neighbours.
  constexpr double tolerances_per_cell = 16;
  Cell cell{};
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = std::llround(((point[axis] - origin_[axis]) / tolerance_ + shift) / tolerances_per_cell);
  }
  return cell;
}

int PointWelder::index(const Vec3& point) {
  const Cell low = cell_of(point, -1);
  const Cell high = cell_of(point, 1);
  for (Cell cell = low; cell[0] <= high[0]; ++cell[0]) {
    for (cell[1] = low[1]; cell[1] <= high[1]; ++cell[1]) {
      for (cell[2] = low[2]; cell[2] <= high[2]; ++cell[2]) {
        for (auto [entry, end] = cells_.equal_range(cell); entry != end; ++entry) {
          if (norm(points_[entry->second] - point) <= tolerance_) return entry->second;
        }
      }
    }
  }
  const int added = static_cast<int>(points_.size());
  points_.push_back(point);
  cells_.emplace(cell_of(point, 0), added);
  return added;
}

}  // namespace talus::formats
