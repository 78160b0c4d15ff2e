#pragma once

#include "cover/network.hpp"

namespace talus {

/// Nodes that belong to no point, in groups that some elements have after their own.
struct ExtraNodes {
  int per_group = 0;
  /// By group, the same on all ranks: the rank that owns it, and there the element that leads it.
  std::vector<Halo::Owner> leaders{};
  /// By element, ghosts too; -1 for none.
  std::vector<int> groups{};
};

/// Numbers the physical patches of one order, which are the nodes of a field. A rank's own nodes come first, then its
/// ghosts: all other nodes of its own and ghost elements.
class Numbering {
 public:
  /// Collective.
  Numbering(const Ranks& ranks, const Cover& cover, int order, const ExtraNodes& extra = {});
  /// Those on the cracks, which take the elements' place in all calls. Collective.
  Numbering(const Ranks& ranks, const Cover& cover, const Network& network);

  int order() const { return order_; }
  int owned() const { return owned_; }
  int local() const { return static_cast<int>(places_.size()); }
  long long total() const { return total_; }
  const Halo& halo() const { return halo_; }

  std::span<const int> of(int element) const {
    if (!extended_.empty() && !extended_[element].empty()) return extended_[element];
    return std::span(nodes_).subspan(static_cast<std::size_t>(element) * per_element_, per_element_);
  }
  /// The rank that owns a node, and its index there.
  Halo::Owner owner_of(int node) const { return node < owned_ ? Halo::Owner{rank_, node} : ghosts_[node - owned_]; }
  /// Some element that has the node.
  int element_at(int node) const { return places_[node] / per_element_; }
  /// The two vertices of the cover between which the node lies; the same one twice at a corner.
  std::array<int, 2> vertices_of(int node) const;
  Vec3 point_of(int node) const;
  /// Such a node stands at the first corner of an element, but is no value there.
  bool is_extra(int node) const { return !is_extra_.empty() && is_extra_[node]; }

 private:
  void number(const Ranks& ranks, const std::vector<int>& leaders, int owned_items, const Halo& item_halo,
              const ExtraNodes& extra = {});

  const Cover& cover_;
  bool is_on_cracks_ = false;
  int rank_;
  int order_;
  int per_element_;
  int owned_ = 0;
  long long total_ = 0;
  std::vector<int> nodes_;
  /// By element: all its nodes, if it has extra ones.
  std::vector<std::vector<int>> extended_;
  std::vector<bool> is_extra_;
  /// For each node, a position in nodes_ at which it stands.
  std::vector<int> places_;
  std::vector<Halo::Owner> ghosts_;
  Halo halo_;
};

}  // namespace talus
