#include "cover/bodies.hpp"

#include <set>

#include "base/disjoint_sets.hpp"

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

}  // namespace

Bodies find_bodies(const Ranks& ranks, const Cover& cover, const std::function<bool(const Interface&)>& connects) {
  DisjointSets local(cover.elements.size());
  for (const auto& [a, b] : cover.bonds) local.join(a, b);
  for (const Interface& interface : cover.interfaces) {
    if (connects(interface)) local.join(interface.elements[0], interface.elements[1]);
  }
  // Each rank numbers the pieces that it sees; the ghosts tell which of them are one, and the root joins those.
  std::vector<int> seen(cover.elements.size());
  const int count = number_sets(local, seen);
  const auto first = static_cast<int>(ranks.sum_before(count));
  for (int& number : seen) number += first;
  std::vector<int> by_owner = seen;
  cover.element_halo.update(by_owner);
  std::set<std::array<int, 2>> links;
  for (std::size_t ghost = cover.owned_elements; ghost < seen.size(); ++ghost)
    links.insert({seen[ghost], by_owner[ghost]});

  std::vector<int> body_of_piece(static_cast<std::size_t>(ranks.sum(count)));
  DisjointSets global(body_of_piece.size());
  for (const auto& [a, b] : ranks.gather(std::vector(links.begin(), links.end()))) global.join(a, b);
  number_sets(global, body_of_piece);
  ranks.broadcast(body_of_piece);

  Bodies bodies{body_of_piece.empty() ? 0 : std::ranges::max(body_of_piece) + 1, std::move(seen)};
  for (int& body : bodies.body_of) body = body_of_piece[body];
  return bodies;
}

Bodies find_blocks(const Ranks& ranks, const Cover& cover) {
  return find_bodies(ranks, cover, [](const Interface&) { return true; });
}

}  // namespace talus
