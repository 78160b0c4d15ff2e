#include "cover/bodies.hpp"

#include <set>

namespace talus {
namespace {

/// Numbers the sets from 0, and returns how many there are.
int number_sets(DisjointSets& sets, std::vector<int>& numbers) {
  int count = 0;
  for (int item = 0; item < std::ssize(numbers); ++item) {
    const int leader = sets.find(item);
    numbers[item] = leader == item ? count++ : numbers[leader];
  }
  return count;
}

Bodies find_bodies(const Ranks& ranks, const Cover& cover, std::span<const Crack> contacts) {
  DisjointSets local(cover.elements.size());
  for (const auto& [a, b] : cover.bonds) local.join(a, b);
  for (const Interface& interface : cover.interfaces) local.join(interface.elements[0], interface.elements[1]);
  for (const Crack& crack : contacts) local.join(crack.elements[0], crack.elements[1]);
  return join_bodies(ranks, local, cover.elements.size(),
                     [&cover](std::vector<int>& numbers) { cover.element_halo.update(numbers); });
}

}  // namespace

Bodies join_bodies(const Ranks& ranks, DisjointSets& local, std::size_t items,
                   const std::function<void(std::vector<int>&)>& update) {
  // Each rank numbers the pieces that it sees; the ghosts tell which of them are one, and the root joins those.
  std::vector<int> seen(items);
  const int count = number_sets(local, seen);
  const auto first = static_cast<int>(ranks.sum_before(count));
  for (int& number : seen) number += first;
  std::vector<int> by_owner = seen;
  update(by_owner);
  std::set<std::array<int, 2>> links;
  for (std::size_t item = 0; item < items; ++item) {
    if (seen[item] != by_owner[item]) links.insert({seen[item], by_owner[item]});
  }

  std::vector<int> body_of_piece(static_cast<std::size_t>(ranks.sum(count)));
  DisjointSets global(body_of_piece.size());
  for (const auto& [a, b] : ranks.gather(std::vector(links.begin(), links.end()))) global.join(a, b);
  number_sets(global, body_of_piece);
  ranks.broadcast(body_of_piece);

  Bodies bodies{body_of_piece.empty() ? 0 : std::ranges::max(body_of_piece) + 1, std::move(seen)};
  for (int& body : bodies.body_of) body = body_of_piece[body];
  return bodies;
}

Bodies find_blocks(const Ranks& ranks, const Cover& cover) { return find_bodies(ranks, cover, {}); }

Bodies find_masses(const Ranks& ranks, const Cover& cover) { return find_bodies(ranks, cover, cover.cracks); }

}  // namespace talus
