#include "geometry/height_grid.hpp"

#include <utility>

namespace talus {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The square along one axis that holds a position (in squares), and how far into it the position lies.
std::pair<int, double> locate(double position, int nodes) {
  const int square = static_cast<int>(std::clamp(position, 0.0, nodes - 2.0));
  return {square, position - square};
}

/// Where a square of one grid overlaps a square of another, along one axis: its middle and length in metres.
struct Overlap {
  int fine;
  int coarse;
  double middle;
  double length;
};

std::vector<Overlap> overlaps(const HeightGrid& fine, const HeightGrid& coarse, int axis) {
  const int squares = (axis == 0 ? coarse.columns : coarse.rows) - 1;
  const double end = coarse.corner[axis] + squares * coarse.spacing[axis];
  const double slack = 1e-6 * fine.spacing[axis];
  std::vector<Overlap> found;
  for (double from = coarse.corner[axis]; from < end - slack;) {
    const int in_fine = static_cast<int>((from + slack - fine.corner[axis]) / fine.spacing[axis]);
    const int in_coarse = static_cast<int>((from + slack - coarse.corner[axis]) / coarse.spacing[axis]);
    const double to = std::min(fine.corner[axis] + (in_fine + 1) * fine.spacing[axis],
                               coarse.corner[axis] + (in_coarse + 1) * coarse.spacing[axis]);
    found.push_back({in_fine, in_coarse, (from + to) / 2, to - from});
    from = to;
  }
  return found;
}

}  // namespace

HeightGrid HeightGrid::level(const Box& plan, double height) {
  return {{plan.low[0], plan.low[1]}, plan.extent(), 2, 2, std::vector<double>(4, height), {1}};
}

void HeightGrid::find_squares() {
  squares.clear();
  for (int row = 0; row + 1 < rows; ++row) {
    for (int column = 0; column + 1 < columns; ++column) {
      const Vec3 sum = node(column, row) + node(column + 1, row) + node(column, row + 1) + node(column + 1, row + 1);
      squares.push_back(std::isnan(sum[2]) ? 0 : 1);
    }
  }
}

Vec3 HeightGrid::node(int column, int row) const {
  return {corner[0] + column * spacing[0], corner[1] + row * spacing[1], heights[row * columns + column]};
}

bool HeightGrid::has_square(int column, int row) const {
  return column >= 0 && row >= 0 && column + 1 < columns && row + 1 < rows &&
         squares[row * (columns - 1) + column] != 0;
}

double HeightGrid::height_at(const Vec3& point) const {
  const auto [column, east] = locate((point[0] - corner[0]) / spacing[0], columns);
  const auto [row, north] = locate((point[1] - corner[1]) / spacing[1], rows);
  if (std::min(east, north) < 0 || std::max(east, north) > 1 || !has_square(column, row)) return none;
  const double first = node(column, row)[2];
  const double between = (east > north ? node(column + 1, row) : node(column, row + 1))[2];
  return first + std::max(east, north) * (between - first) +
         std::min(east, north) * (node(column + 1, row + 1)[2] - between);
}

Box HeightGrid::bounds() const {
  Box box;
  for (int row = 0; row + 1 < rows; ++row) {
    for (int column = 0; column + 1 < columns; ++column) {
      if (!has_square(column, row)) continue;
      for (int i = 0; i < 4; ++i) box.include(node(column + i % 2, row + i / 2));
    }
  }
  return box;
}

std::vector<Facet> HeightGrid::triangles(const Box& plan, const Vec3& offset) const {
  std::vector<Facet> triangles;
  for (int row = 0; row + 1 < rows; ++row) {
    for (int column = 0; column + 1 < columns; ++column) {
      const Vec3 low = node(column, row);
      const Vec3 high = node(column + 1, row + 1);
      const bool wanted =
          high[0] > plan.low[0] && high[1] > plan.low[1] && low[0] < plan.high[0] && low[1] < plan.high[1];
      if (!wanted || !has_square(column, row)) continue;
      triangles.push_back({low + offset, node(column + 1, row) + offset, high + offset});
      triangles.push_back({low + offset, high + offset, node(column, row + 1) + offset});
    }
  }
  return triangles;
}

std::vector<std::array<Vec3, 2>> HeightGrid::rim() const {
  std::vector<std::array<Vec3, 2>> runs;
  for (const bool eastward : {true, false}) {
    const auto exists = [&](int along, int line) {
      return eastward ? has_square(along, line) : has_square(line, along);
    };
    const auto at = [&](int along, int line) { return eastward ? node(along, line) : node(line, along); };
    for (int line = 0; line < (eastward ? rows : columns); ++line) {
      int start = -1;
      for (int along = 0; along < (eastward ? columns : rows); ++along) {
        const bool on_rim = exists(along, line - 1) != exists(along, line);
        if (on_rim && start < 0) start = along;
        if (!on_rim && start >= 0) runs.push_back({at(std::exchange(start, -1), line), at(along, line)});
      }
    }
  }
  return runs;
}

// Each node takes the mean of the surface under its hat function, which keeps the integral.
HeightGrid HeightGrid::coarsened(double target) const {
  const Box box = bounds();
  const auto count = [&](int axis) {
    return static_cast<int>(std::ceil(box.extent()[axis] / std::max(target, spacing[axis]) - 1e-6));
  };
  HeightGrid coarse{{box.low[0], box.low[1]},
                    {box.extent()[0] / count(0), box.extent()[1] / count(1)},
                    count(0) + 1,
                    count(1) + 1,
                    {}};
  coarse.heights.assign(static_cast<std::size_t>(coarse.columns) * coarse.rows, 0);
  std::vector<double> weights(coarse.heights.size());
  std::vector<double> covered(static_cast<std::size_t>(count(0)) * count(1));
  const std::vector<Overlap> eastward = overlaps(*this, coarse, 0);
  for (const Overlap& y : overlaps(*this, coarse, 1)) {
    for (const Overlap& x : eastward) {
      if (!has_square(x.fine, y.fine)) continue;
      const double east = (x.middle - coarse.corner[0]) / coarse.spacing[0] - x.coarse;
      const double north = (y.middle - coarse.corner[1]) / coarse.spacing[1] - y.coarse;
      const double height = height_at({x.middle, y.middle});
      covered[y.coarse * count(0) + x.coarse] += x.length * y.length;
      for (int i = 0; i < 4; ++i) {
        const int at = (y.coarse + i / 2) * coarse.columns + x.coarse + i % 2;
        const double weight = x.length * y.length * (i % 2 == 1 ? east : 1 - east) * (i / 2 == 1 ? north : 1 - north);
        weights[at] += weight;
        coarse.heights[at] += weight * height;
      }
    }
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    coarse.heights[i] = weights[i] > 0 ? coarse.heights[i] / weights[i] : none;
  }
  for (const double size : covered) coarse.squares.push_back(2 * size > coarse.spacing[0] * coarse.spacing[1] ? 1 : 0);
  return coarse;
}

}  // namespace talus
