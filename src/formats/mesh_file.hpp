#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

/// A mesh split into conforming simplices. Of a simplex's indices into `vertices`, the first dimension + 1 count; of a
/// facet's, the first dimension; the rest are -1. Simplices have positive volume, and use every vertex.
struct SimplexMesh {
  int dimension = 0;
  std::vector<Vec3> vertices;
  std::vector<std::array<int, 4>> simplices;
  std::map<std::string, std::vector<int>> volume_groups;                  ///< indices into `simplices`
  std::map<std::string, std::vector<std::array<int, 3>>> surface_groups;  ///< facets of simplices

  /// The face of a simplex opposite a corner, the same from both its sides.
  std::array<int, 3> face(int simplex, int corner) const {
    std::array<int, 3> sorted{};
    sorted.fill(std::numeric_limits<int>::max());
    for (int i = 0; i < dimension; ++i) sorted[i] = simplices[simplex][i < corner ? i : i + 1];
    std::ranges::sort(sorted);
    return sorted;
  }
};

/// Reads a Gmsh .msh or an Abaqus .inp file.
SimplexMesh read_mesh(const std::filesystem::path& file);

}  // namespace talus
