#include "space/numbering.hpp"

#include <unordered_map>
#include <utility>

#include "cover/patches.hpp"

namespace talus {

Numbering::Numbering(const Ranks& ranks, const Cover& cover, int order, const ExtraNodes& extra)
    : cover_(cover), rank_(ranks.rank()), order_(order), per_element_(nodes_per_cell(cover.dimension, order)) {
  number(ranks, find_patches(cover, order), cover.owned_elements, cover.element_halo, extra);
}

Numbering::Numbering(const Ranks& ranks, const Cover& cover, const Network& network)
    : cover_(cover), is_on_cracks_(true), rank_(ranks.rank()), order_(1), per_element_(cover.dimension + 1) {
  number(ranks, network.leaders, cover.owned_cracks, network.crack_halo);
}

void Numbering::number(const Ranks& ranks, const std::vector<int>& leaders, int owned_items, const Halo& item_halo,
                       const ExtraNodes& extra) {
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

  std::vector<double> first_extras(extra.leaders.size());
  const int first_extra = owned_;
  for (std::size_t group = 0; group < first_extras.size(); ++group) {
    if (extra.leaders[group].rank != rank_) continue;
    first_extras[group] = std::exchange(owned_, owned_ + extra.per_group);
    places_.resize(owned_, extra.leaders[group].index * per_element_);
  }
  if (!first_extras.empty()) ranks.sum(first_extras);

  std::unordered_map<long long, int> ghost_nodes;
  const auto node_of = [&](const Halo::Owner& owner, int slot) {
    if (owner.rank == rank_) return owner.index;
    const auto [found, is_new] =
        ghost_nodes.try_emplace((static_cast<long long>(owner.rank) << 32) + owner.index, local());
    if (is_new) {
      places_.push_back(slot);
      ghosts_.push_back(owner);
    }
    return found->second;
  };
  nodes_.reserve(owners.size());
  for (int slot = 0; slot < std::ssize(owners); ++slot) nodes_.push_back(node_of(owners[slot], slot));
  const int plain_nodes = local();
  extended_.resize(extra.groups.size());
  for (int element = 0; element < std::ssize(extra.groups); ++element) {
    const int group = extra.groups[element];
    if (group < 0) continue;
    std::vector<int> all(of(element).begin(), of(element).end());
    for (int i = 0; i < extra.per_group; ++i)
      all.push_back(
          node_of({extra.leaders[group].rank, static_cast<int>(first_extras[group]) + i}, element * per_element_));
    extended_[element] = std::move(all);
  }
  for (int node = 0; !first_extras.empty() && node < local(); ++node)
    is_extra_.push_back(node >= (node < owned_ ? first_extra : plain_nodes));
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
