#pragma once

#include "base/disjoint_sets.hpp"
#include "space/space.hpp"

namespace talus {

/// Joins the local elements between which pore fluids pass without crossing a fracture. They are the first items.
inline void join_porous_ground(const Space& space, DisjointSets& items) {
  const auto is_porous = [&space](int element) { return space.material_of(element).has_pore_water; };
  for (const auto& [a, b] : space.cover().bonds) items.join(a, b);
  for (const Interface& interface : space.cover().interfaces) {
    if (std::ranges::all_of(interface.elements, is_porous)) items.join(interface.elements[0], interface.elements[1]);
  }
}

}  // namespace talus
