#pragma once

#include "space/numbering.hpp"

namespace talus {

/// The materials of single elements and linear nodes, ghosts too, where properties differ from place to place.
struct LocalMaterials {
  /// Empty if no material varies, and null in those that do not.
  std::vector<std::shared_ptr<const Material>> elements;
  std::vector<std::shared_ptr<const Material>> nodes;

  const Material* of_element(int element) const { return elements.empty() ? nullptr : elements[element].get(); }
  const Material* of_node(int node) const { return nodes.empty() ? nullptr : nodes[node].get(); }
};

/// Collective.
LocalMaterials find_local_materials(const Ranks& ranks, const Painting& painting, const Cover& cover,
                                    const Numbering& linear);

}  // namespace talus
