#pragma once

#include <array>
#include <vector>

#include "geometry/box.hpp"
#include "geometry/facet.hpp"

namespace talus {

/// A surface z(x, y) over a regular grid: two flat triangles on each square whose corners all have a height.
struct HeightGrid {
  Vec3 corner;   ///< the south-western node
  Vec3 spacing;  ///< in x and y
  int columns = 0;
  int rows = 0;
  std::vector<double> heights;  ///< row by row from the south; NaN for none
  std::vector<char> squares{};  ///< which squares exist; find_squares() sets it

  static HeightGrid level(const Box& plan, double height);

  void find_squares();
  Vec3 node(int column, int row) const;
  bool has_square(int column, int row) const;
  /// NaN off the surface.
  double height_at(const Vec3& point) const;
  /// Around the squares that exist.
  Box bounds() const;

  /// The surface's triangles over the squares that touch `plan`, moved by `offset`.
  std::vector<Facet> triangles(const Box& plan, const Vec3& offset) const;
  /// The edges in plan between squares that exist and those that do not, joined into straight runs.
  std::vector<std::array<Vec3, 2>> rim() const;

  /// The surface on a grid no coarser than `target` over the same rectangle, with the same volume beneath it. A ragged
  /// rim moves to the nearest edges of the new squares.
  HeightGrid coarsened(double target) const;
};

}  // namespace talus
