#include "formats/mesh/elements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/point_welder.hpp"

namespace talus::formats {
namespace {

struct Topology {
  int dimension = 0;
  int corners = 0;
  std::vector<Face> faces{};
};

const Topology& topology(Shape shape) {
  static const std::array<Topology, 8> table{{
      {0, 1},
      {1, 2},
      {2, 3, {{0, 1, -1, -1}, {1, 2, -1, -1}, {2, 0, -1, -1}}},
      {2, 4, {{0, 1, -1, -1}, {1, 2, -1, -1}, {2, 3, -1, -1}, {3, 0, -1, -1}}},
      {3, 4, {{0, 1, 2, -1}, {0, 3, 1, -1}, {1, 3, 2, -1}, {2, 3, 0, -1}}},
      {3, 5, {{0, 1, 2, 3}, {0, 4, 1, -1}, {1, 4, 2, -1}, {2, 4, 3, -1}, {3, 4, 0, -1}}},
      {3, 6, {{0, 1, 2, -1}, {3, 5, 4, -1}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
      {3, 8, {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}},
  }};
  return table[static_cast<int>(shape)];
}

void check_limit(std::size_t count, std::size_t limit, const char* what, const Place& place) {
  if (count <= limit) return;
  throw InputError(place, fmt::format("the mesh has more than the limit of {} {}", limit, what),
                   "Make it coarser, or let Talus lay the cover with `size`");
}

}  // namespace

int dimension_of(Shape shape) { return topology(shape).dimension; }

int corner_count(Shape shape) { return topology(shape).corners; }

std::vector<Face> Element::faces() const {
  std::vector<Face> result = topology(shape).faces;
  for (Face& face : result) {
    for (int& corner : face) corner = corner < 0 ? corner : corners[corner];
  }
  return result;
}

int ElementMesh::add_node(const Vec3& node, const Place& place) {
  check_limit(nodes.size() + 1, limits::mesh_nodes, "nodes", place);
  if (!(norm(node) <= limits::coordinate)) {
    throw InputError(place, fmt::format("a node lies at ({}, {}, {})", node[0], node[1], node[2]),
                     "Correct it, or export the mesh again");
  }
  nodes.push_back(node);
  return static_cast<int>(nodes.size()) - 1;
}

int ElementMesh::add_element(const Element& element, const Place& place) {
  check_limit(elements.size() + 1, limits::mesh_elements, "elements", place);
  elements.push_back(element);
  return static_cast<int>(elements.size()) - 1;
}

void ElementMesh::count_members(std::size_t count, const Place& place) {
  check_limit(members_ += count, limits::mesh_group_members, "members of groups", place);
}

void ElementMesh::join_coincident_nodes(const Place& place) {
  if (nodes.empty()) return;
  Bounds bounds;
  for (const Vec3& node : nodes) bounds.add(node, place);
  PointWelder welder(nodes.front(), 1e-7 * bounds.diagonal());
  std::vector<int> joined;
  joined.reserve(nodes.size());
  for (const Vec3& node : nodes) joined.push_back(welder.index(node));
  for (std::size_t i = 0; i < welder.size(); ++i) nodes[i] = welder.point(static_cast<int>(i));
  nodes.resize(welder.size());
  const auto renumber = [&](auto& indices) {
    for (int& index : indices) index = index < 0 ? index : joined[index];
  };
  for (Element& element : elements) renumber(element.corners);
  for (auto& group : node_groups) renumber(group.second);
  for (auto& group : face_groups) std::for_each(group.second.begin(), group.second.end(), renumber);
}

void Numbering::finish(const std::string& what, const Place& place) {
  std::sort(entries_.begin(), entries_.end());
  const auto twice = std::adjacent_find(entries_.begin(), entries_.end(),
                                        [](const Entry& a, const Entry& b) { return a.first == b.first; });
  if (twice != entries_.end()) {
    throw InputError(place, fmt::format("{} {} is defined twice", what, twice->first), "Renumber the mesh");
  }
}

std::span<const Numbering::Entry> Numbering::between(long long first, long long last) const {
  const auto begin =
      std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.first < first; });
  return {begin, std::partition_point(begin, entries_.end(), [&](const Entry& entry) { return entry.first <= last; })};
}

std::optional<int> Numbering::find(long long number) const {
  const std::span<const Entry> found = between(number, number);
  return found.empty() ? std::nullopt : std::optional(found.front().second);
}

int node_index(const Numbering& nodes, long long number, const Place& place) {
  if (const std::optional<int> index = nodes.find(number)) return *index;
  throw InputError(place, fmt::format("an element uses node {}, which the file does not define", number),
                   "Export the mesh again, in full");
}

}  // namespace talus::formats
