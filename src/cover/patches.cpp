#include "cover/patches.hpp"

namespace talus {

std::vector<int> find_patches(const Cover& cover, int order) {
  const int dimension = cover.dimension;
  const int nodes = nodes_per_cell(dimension, order);
  std::array<std::array<int, 4>, 4> node_between{};
  for (int node = 0; node < nodes; ++node) {
    const auto [a, b] = corners_of_node(node, dimension);
    node_between[a][b] = node_between[b][a] = node;
  }
  const int slots = nodes * static_cast<int>(cover.elements.size());
  DisjointSets patches(slots);
  for (const auto& [element, next] : cover.bonds) {
    const auto& theirs = cover.cell_of(next).vertices;
    std::array<int, 4> same_corner{};
    for (int corner = 0; corner <= dimension; ++corner) {
      const int vertex = cover.cell_of(element).vertices[corner];
      same_corner[corner] =
          static_cast<int>(std::find(theirs.begin(), theirs.begin() + dimension + 1, vertex) - theirs.begin());
    }
    for (int node = 0; node < nodes; ++node) {
      const auto [a, b] = corners_of_node(node, dimension);
      if (std::max(same_corner[a], same_corner[b]) > dimension) continue;
      patches.join(element * nodes + node, next * nodes + node_between[same_corner[a]][same_corner[b]]);
    }
  }
  return lead_patches(patches, static_cast<int>(cover.elements.size()), nodes,
                      [&cover](int a, int b) { return cover.key_of(a) < cover.key_of(b); });
}

std::vector<int> lead_patches(DisjointSets& patches, int items, int slots_each,
                              const std::function<bool(int, int)>& precedes) {
  const int slots = items * slots_each;
  std::vector<int> leaders(slots);
  for (int slot = 0; slot < slots; ++slot) {
    int& leader = leaders[patches.find(slot)];
    if (patches.find(slot) == slot || precedes(slot / slots_each, leader / slots_each)) leader = slot;
  }
  for (int slot = 0; slot < slots; ++slot) leaders[slot] = leaders[patches.find(slot)];
  return leaders;
}

}  // namespace talus
