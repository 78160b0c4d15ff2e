#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "base/halo.hpp"

namespace talus {

/// Asks the owner of each ghost item for its index there. The `owned` items come first, in the order of their keys.
/// Collective.
template <class KeyOf, class RankOf>
std::vector<Halo::Owner> ghost_owners(const Ranks& ranks, int owned, int count, KeyOf key_of, RankOf rank_of) {
  using ItemKey = decltype(key_of(0));
  std::map<int, std::vector<ItemKey>> questions;
  for (int ghost = owned; ghost < count; ++ghost) questions[rank_of(ghost)].push_back(key_of(ghost));
  std::vector<ItemKey> own_keys(owned);
  for (int item = 0; item < owned; ++item) own_keys[item] = key_of(item);

  std::map<int, std::vector<int>> answers;
  bool unknown = false;
  for (const auto& [rank, keys] : ranks.exchange(questions)) {
    for (const ItemKey& key : keys) {
      const auto found = std::ranges::lower_bound(own_keys, key);
      unknown = unknown || found == own_keys.end() || *found != key;
      answers[rank].push_back(static_cast<int>(found - own_keys.begin()));
    }
  }
  if (ranks.any(unknown))
    throw SharedError("the ranks cut a cell in different ways. Run one build of Talus on all nodes.");
  answers = ranks.exchange(answers);

  std::map<int, int> taken;
  std::vector<Halo::Owner> owners;
  owners.reserve(count - owned);
  for (int ghost = owned; ghost < count; ++ghost)
    owners.push_back({rank_of(ghost), answers[rank_of(ghost)][taken[rank_of(ghost)]++]});
  return owners;
}

}  // namespace talus
