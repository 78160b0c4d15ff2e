#pragma once

#include "base/disjoint_sets.hpp"
#include "cover/cover.hpp"

namespace talus {

/// The nodes of a cell are its corners and, for order 2, the middles of these edges after them. A triangle has the
/// first three.
inline constexpr std::array<std::array<int, 2>, 6> cell_edges{{{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}}};

constexpr int nodes_per_cell(int dimension, int order) {
  return order == 1 ? dimension + 1 : (dimension + 1) * (dimension + 2) / 2;
}

/// The two corners between which a node lies; the same one twice for a corner.
constexpr std::array<int, 2> corners_of_node(int node, int dimension) {
  return node <= dimension ? std::array{node, node} : cell_edges[node - dimension - 1];
}

/// Finds the physical patches: the connected pieces of one region in the cells around a node.
///
/// Slot `element * nodes_per_cell + node` stands for a node of an element. For each slot, the result holds the slot
/// that leads its physical patch: that of the element with the lowest key. It is complete for the owned elements.
std::vector<int> find_patches(const Cover& cover, int order);

/// For each slot of some items, the slot of its set whose item precedes the others.
std::vector<int> lead_patches(DisjointSets& patches, int items, int slots_each,
                              const std::function<bool(int, int)>& precedes);

}  // namespace talus
