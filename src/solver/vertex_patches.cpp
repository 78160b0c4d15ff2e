#include "solver/vertex_patches.hpp"

#include <unordered_map>

#include "space/row_product.hpp"

namespace talus {
namespace {

struct Patch {
  /// In the order of their owners and their indices there, which all ranks agree on.
  std::vector<int> nodes;
  int owner = -1;
};

/// By vertex of the cover. Only vertices of owned cells have their whole star here, and get a patch.
std::vector<Patch> find_patches(const Space& space, const std::vector<int>& is_tied) {
  const Cover& cover = space.cover();
  const Numbering& nodes = space.nodes(Field::displacement);
  struct Star {
    bool is_ours = false;
    bool is_irregular = false;
    const Cell* first = nullptr;
  };
  std::vector<Star> stars(cover.vertices.size());
  for (int element = 0; element < std::ssize(cover.elements); ++element) {
    const Cell& cell = cover.cell_of(element);
    for (int corner = 0; corner <= cover.dimension; ++corner) {
      Star& star = stars[cell.vertices[corner]];
      star.is_ours = star.is_ours || cover.owns(element);
      star.is_irregular = star.is_irregular || is_tied[element] != 0 || !cover.elements[element].is_whole();
      if (star.first == nullptr || cell.key < star.first->key) star.first = &cell;
    }
  }
  std::vector<Patch> patches(stars.size());
  for (int node = 0; node < nodes.local(); ++node) {
    for (const int vertex : nodes.vertices_of(node)) {
      Patch& patch = patches[vertex];
      if (!stars[vertex].is_ours || !stars[vertex].is_irregular || (!patch.nodes.empty() && patch.nodes.back() == node))
        continue;
      patch.nodes.push_back(node);
      patch.owner = stars[vertex].first->owner;
    }
  }
  for (Patch& patch : patches) {
    std::ranges::sort(patch.nodes, {},
                      [&nodes](int node) { return std::pair(nodes.owner_of(node).rank, nodes.owner_of(node).index); });
  }
  return patches;
}

/// Reads this rank's part of the patches' matrices.
class TriangleReader {
 public:
  explicit TriangleReader(const PackedRows& stiffness) : stiffness_(stiffness), slots_(stiffness.size(), -1) {}

  /// The lower triangle, row by row; valid until the next call.
  std::vector<double>& read(const std::vector<int>& nodes) {
    const int width = stiffness_.row_width();
    triangle_.assign(in_triangle(static_cast<int>(nodes.size()) * width, 0), 0);
    for (int slot = 0; slot < std::ssize(nodes); ++slot) {
      slots_[nodes[slot]] = slot;
      stiffness_.for_each_block(nodes[slot], [&](int column, const double* block) {
        const int first = slots_[column] * width;
        for (int i = 0, row = slot * width; first >= 0 && i < width; ++i, ++row) {
          for (int j = 0; j < width && first + j <= row; ++j)
            triangle_[in_triangle(row, first + j)] = block[i * width + j];
        }
      });
    }
    for (const int node : nodes) slots_[node] = -1;
    return triangle_;
  }

 private:
  const PackedRows& stiffness_;
  std::vector<int> slots_;
  std::vector<double> triangle_;
};

}  // namespace

VertexPatches vertex_patches(const Space& space, const PackedRows& stiffness, const std::vector<int>& is_tied) {
  const Ranks& ranks = space.ranks();
  const std::vector<std::uint64_t>& keys = space.cover().vertex_keys;
  const std::vector<Patch> patches = find_patches(space, is_tied);
  TriangleReader reader(stiffness);
  std::map<int, std::vector<std::array<std::uint64_t, 2>>> sent;
  std::map<int, std::vector<double>> entries;
  for (std::size_t vertex = 0; vertex < patches.size(); ++vertex) {
    const auto& [nodes, owner] = patches[vertex];
    if (owner < 0 || owner == ranks.rank()) continue;
    sent[owner].push_back({keys[vertex], entries[owner].size()});
    std::ranges::copy(reader.read(nodes), std::back_inserter(entries[owner]));
  }
  entries = ranks.exchange(entries);
  std::unordered_map<std::uint64_t, std::vector<const double*>> parts;
  for (const auto& [sender, places] : ranks.exchange(sent)) {
    for (const auto& [key, start] : places) parts[key].push_back(&entries[sender][start]);
  }

  VertexPatches found{PatchSolves(space.dimension()), std::vector<bool>(stiffness.size())};
  for (std::size_t vertex = 0; vertex < patches.size(); ++vertex) {
    const auto& [nodes, owner] = patches[vertex];
    for (const int node : nodes) found.has_node[node] = true;
    if (owner != ranks.rank()) continue;
    std::vector<double>& triangle = reader.read(nodes);
    for (const double* part : parts[keys[vertex]])
      std::ranges::transform(triangle, std::span(part, triangle.size()), triangle.begin(), std::plus());
    found.solves.add(nodes, triangle,
                     std::ranges::all_of(nodes, [&](int node) { return stiffness.pattern(node).is_common; }));
  }
  found.solves.finish();
  return found;
}

}  // namespace talus
