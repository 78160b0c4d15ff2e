#pragma once

#include "cover/patches.hpp"
#include "space/singular_patches.hpp"

namespace talus {

inline constexpr int most_nodes = nodes_per_cell(3, 2);

/// The Lagrange shape functions of a cell at one point, and after them those of any singular patch.
struct Shapes {
  int count = 0;
  std::array<double, most_nodes> values{};
  std::array<Vec3, most_nodes> gradients{};
  /// Those of order 1.
  Barycentric linear{};
};

class Basis {
 public:
  Basis(const Simplex& cell, int order, const TipShare& share = {})
      : frame_(cell), dimension_(cell.dimension), order_(order), share_(share) {}

  Shapes at(const Vec3& point) const {
    Shapes shapes{.count = nodes_per_cell(dimension_, order_), .linear = frame_.coordinates(point)};
    const auto& weights = shapes.linear;
    const auto& slopes = frame_.gradients();
    for (int corner = 0; corner <= dimension_; ++corner) {
      shapes.values[corner] = order_ == 1 ? weights[corner] : weights[corner] * (2 * weights[corner] - 1);
      shapes.gradients[corner] = order_ == 1 ? slopes[corner] : (4 * weights[corner] - 1) * slopes[corner];
    }
    for (int node = dimension_ + 1; node < shapes.count; ++node) {
      const auto [a, b] = corners_of_node(node, dimension_);
      shapes.values[node] = 4 * weights[a] * weights[b];
      shapes.gradients[node] = 4 * (weights[a] * slopes[b] + weights[b] * slopes[a]);
    }
    if (share_.tip != nullptr) add_branches(point, shapes);
    return shapes;
  }

 private:
  void add_branches(const Vec3& point, Shapes& shapes) const;

  SimplexFrame frame_;
  int dimension_;
  int order_;
  TipShare share_;
};

}  // namespace talus
