#include "space/numbering.hpp"

#include <unordered_map>

#include "cover/patches.hpp"

namespace talus {

Numbering::Numbering(const Ranks& ranks, const Cover& cover, int order)
    : cover_(cover), rank_(ranks.rank()), order_(order), per_element_(nodes_per_cell(cover.dimension, order)) {
  number(ranks, find_patches(cover, order), cover.owned_elements, cover.element_halo);
}

Numbering::Numbering(const Ranks& ranks, const Cover& cover, const Network& network)
    : cover_(cover), is_on_cracks_(true), rank_(ranks.rank()), order_(1), per_element_(cover.dimension + 1) {
  number(ranks, network.leaders, cover.owned_cracks, network.crack_halo);
}

void Numbering::number(const Ranks& ranks, const std::vector<int>& leaders, int owned_items, const Halo& item_halo) {
  // A patch belongs to the owner of its leading element. That rank numbers it; the first update tells the other
  // elements of the patch, and the second completes the ghost elements, some of whose patches reach out of sight.
  const int owned_slots = owned_items * per_element_;
  std::vector<Halo::Owner> owners(leaders.size(), {-1, -1});
  for (int slot = 0; slot < owned_slots; ++slot) {
    if (leaders[slot] != slot) continue;
    owners[slot] = {rank_, owned_++};
    places_.push_back(slot);
  }
  item_halo.update(owners, per_element_);
  for (int slot = 0; slot < owned_slots; ++slot) owners[slot] = owners[leaders[slot]];
  item_halo.update(owners, per_element_);

  std::unordered_map<long long, int> ghost_nodes;
  nodes_.reserve(owners.size());
  for (const Halo::Owner& owner : owners) {
    if (owner.rank == rank_) {
      nodes_.push_back(owner.index);
      continue;
    }
    const auto [found, is_new] =
        ghost_nodes.try_emplace((static_cast<long long>(owner.rank) << 32) + owner.index, local());
    if (is_new) {
      places_.push_back(static_cast<int>(nodes_.size()));
      ghosts_.push_back(owner);
    }
    nodes_.push_back(found->second);
  }
  halo_ = Halo(ranks, owned_, ghosts_);
  total_ = static_cast<long long>(ranks.sum(owned_));
}

std::array<int, 2> Numbering::vertices_of(int node) const {
  const auto [a, b] = corners_of_node(places_[node] % per_element_, cover_.dimension);
  const auto& vertices =
      cover_.cell_of(is_on_cracks_ ? cover_.cracks[element_at(node)].elements[0] : element_at(node)).vertices;
  return {vertices[a], vertices[b]};
}

Vec3 Numbering::point_of(int node) const {
  const auto [a, b] = vertices_of(node);
  return 0.5 * (cover_.vertices[a] + cover_.vertices[b]);
}

}  // namespace talus
