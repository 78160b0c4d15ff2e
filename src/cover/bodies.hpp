#pragma once

#include "cover/cover.hpp"

namespace talus {

/// The connected pieces of the model, across all ranks.
struct Bodies {
  int count = 0;
  /// Of each element, ghosts too.
  std::vector<int> body_of;
};

/// Elements hang together within a region, and across the interfaces for which `connects` holds. Collective.
Bodies find_bodies(const Ranks& ranks, const Cover& cover, const std::function<bool(const Interface&)>& connects);

/// The blocks: all interfaces connect.
Bodies find_blocks(const Ranks& ranks, const Cover& cover);

}  // namespace talus
