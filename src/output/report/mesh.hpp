#pragma once

#include "base/ranks.hpp"
#include "output/report/tiles.hpp"

namespace talus::report {

/// A drawing of bounded size, joined from the tiles of all ranks.
struct Mesh {
  struct Cell {
    std::array<int, 3> vertices{};
    int region = 0;
    int flags = 0;
    int rank = 0;
    Boundary::Set boundaries{};
    int block = 0;
  };

  /// A point of an owned element whose values count towards a vertex.
  struct Source {
    int element = 0;
    int vertex = 0;
    Vec3 point;
  };

  int corners = 3;
  /// Points closer than about this were merged; 0 if the drawing is exact.
  double spacing = 0;
  /// Local points, on the root.
  std::vector<Vec3> vertices{};
  /// On the root.
  std::vector<Cell> cells{};
  /// This rank's, by element.
  std::vector<Source> sources{};
};

/// Where there are more than `most` tiles, each rank first merges the points in each cluster of a lattice into one of
/// them, so the root never holds more than that. `bounds` is around all tiles. Collective.
Mesh join_tiles(const Ranks& ranks, const Tiles& tiles, const Box& bounds, int most);

}  // namespace talus::report
