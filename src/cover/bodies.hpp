#pragma once

#include "base/disjoint_sets.hpp"
#include "cover/cover.hpp"

namespace talus {

/// The connected pieces of the model, across all ranks.
struct Bodies {
  int count = 0;
  /// Of each element, ghosts too.
  std::vector<int> body_of;
};

/// Joins what each rank sees hanging together, among the `items` of `local`. `update` copies the owners' numbers to
/// the ghosts. Collective.
Bodies join_bodies(const Ranks& ranks, DisjointSets& local, std::size_t items,
                   const std::function<void(std::vector<int>&)>& update);

/// The pieces into which fractures cut the model. Collective.
Bodies find_blocks(const Ranks& ranks, const Cover& cover);
/// Blocks that touch are one mass. Collective.
Bodies find_masses(const Ranks& ranks, const Cover& cover);

}  // namespace talus
