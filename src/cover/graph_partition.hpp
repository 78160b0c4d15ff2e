#pragma once

#include "base/ranks.hpp"

namespace talus {

struct Assignment {
  /// The rank of each item; -1 for one without weight.
  std::vector<int> owners;
  /// The heaviest rank's weight over the mean.
  double imbalance = 1;
};

/// Shares out weighted items evenly, with few neighbours on different ranks, by METIS. Only the root asks for
/// `neighbours`. Collective.
Assignment assign_to_ranks(const Ranks& ranks, const std::vector<double>& weights,
                           const std::function<std::vector<int>(int item)>& neighbours);

}  // namespace talus
