#include "cover/graph_partition.hpp"
#include "cover/partition.hpp"
#include "formats/mesh_file.hpp"

namespace talus {
namespace {

BareCell cell_of(const SimplexMesh& mesh, std::size_t index, const Vec3& origin) {
  BareCell cell{.key = index, .simplex = {.dimension = mesh.dimension}};
  for (int corner = 0; corner <= mesh.dimension; ++corner) {
    cell.vertex_keys[corner] = mesh.simplices[index][corner];
    cell.simplex.points[corner] = mesh.vertices[mesh.simplices[index][corner]] - origin;
  }
  return cell;
}

/// Cells are neighbours across their faces.
std::vector<std::vector<int>> neighbours_of(const SimplexMesh& mesh) {
  std::vector<std::vector<int>> neighbours(mesh.simplices.size());
  std::map<std::array<int, 3>, int> open_faces;
  for (int cell = 0; cell < std::ssize(mesh.simplices); ++cell) {
    for (int corner = 0; corner <= mesh.dimension; ++corner) {
      const auto [face, is_new] = open_faces.try_emplace(mesh.face(cell, corner), cell);
      if (is_new) continue;
      neighbours[cell].push_back(face->second);
      neighbours[face->second].push_back(cell);
      open_faces.erase(face);
    }
  }
  return neighbours;
}

}  // namespace

Share partition_mesh(const Ranks& ranks, const Painting& painting) {
  const SimplexMesh& mesh = *painting.model().cover.mesh;
  std::vector<double> weights(mesh.simplices.size());
  for (std::size_t index = ranks.rank(); index < weights.size(); index += ranks.size()) {
    const Simplex cell = cell_of(mesh, index, painting.origin()).simplex;
    weights[index] = weight_of(painting, cell, painting.cutters_near(Box::around(cell.corners())));
  }
  ranks.sum(weights);
  const auto neighbours = ranks.is_root() ? neighbours_of(mesh) : std::vector<std::vector<int>>();
  const Assignment assignment = assign_to_ranks(ranks, weights, [&neighbours](int cell) { return neighbours[cell]; });
  Share share{.imbalance = assignment.imbalance};
  for (std::size_t index = 0; index < weights.size(); ++index) {
    if (assignment.owners[index] < 0) continue;
    share.cells.push_back(cell_of(mesh, index, painting.origin()));
    share.cells.back().owner = assignment.owners[index];
  }
  keep_ghost_layer(share.cells, ranks.rank());
  return share;
}

}  // namespace talus
