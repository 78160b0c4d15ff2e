#pragma once

#include "base/ranks.hpp"

namespace talus {

/// The ranks that share this one's node, and so its memory and its processors. Making and ending it are collective.
class NodeRanks : public Ranks {
 public:
  explicit NodeRanks(const Ranks& all) : Ranks(split(all)) {}
  NodeRanks(const NodeRanks&) = delete;
  NodeRanks& operator=(const NodeRanks&) = delete;
  ~NodeRanks() {
    MPI_Comm node = comm();
    MPI_Comm_free(&node);
  }

 private:
  static MPI_Comm split(const Ranks& all) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(all.comm(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    return node;
  }
};

}  // namespace talus
