#include "solver/patch_smoother.hpp"

#include <unordered_map>

#include "solver/inverse_factor.hpp"

namespace talus {
namespace {

constexpr std::size_t triangle_size(std::size_t size) { return size * (size + 1) / 2; }

/// Adds the part of a node pair's block that lies in the lower triangle.
void add_to_triangle(int row_slot, int column_slot, int width, const double* block, double* triangle) {
  for (int i = 0; i < width; ++i) {
    const int row = row_slot * width + i;
    for (int j = 0; j < width && column_slot * width + j <= row; ++j) {
      triangle[triangle_size(row) + column_slot * width + j] += block[i * width + j];
    }
  }
}

}  // namespace

/// By vertex of the cover. Only vertices of owned cells have their whole star here, and get a patch.
std::vector<PatchSmoother::Patch> PatchSmoother::find_patches(const std::vector<int>& is_tied) const {
  const Cover& cover = space_.cover();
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
  for (int node = 0; node < nodes_.local(); ++node) {
    for (const int vertex : nodes_.vertices_of(node)) {
      Patch& patch = patches[vertex];
      if (!stars[vertex].is_ours || !stars[vertex].is_irregular || (!patch.nodes.empty() && patch.nodes.back() == node))
        continue;
      patch.nodes.push_back(node);
      patch.owner = stars[vertex].first->owner;
    }
  }
  for (Patch& patch : patches) {
    std::ranges::sort(patch.nodes, {},
                      [this](int node) { return std::pair(nodes_.owner_of(node).rank, nodes_.owner_of(node).index); });
    patch.triangle.resize(triangle_size(patch.nodes.size() * width_));
  }
  return patches;
}

void PatchSmoother::sum_matrices(const NodeMatrix& stiffness, std::vector<Patch>& patches) const {
  struct Membership {
    int patch = -1;
    int slot = 0;
  };
  std::vector<std::array<Membership, 2>> memberships(nodes_.local());
  for (int patch = 0; patch < std::ssize(patches); ++patch) {
    for (int slot = 0; slot < std::ssize(patches[patch].nodes); ++slot) {
      auto& places = memberships[patches[patch].nodes[slot]];
      places[places[0].patch < 0 ? 0 : 1] = {patch, slot};
    }
  }
  stiffness.for_each_block([&](int row, int column, const double* block) {
    for (const Membership& of_row : memberships[row]) {
      if (of_row.patch < 0) return;
      for (const Membership& of_column : memberships[column]) {
        if (of_column.patch != of_row.patch || of_column.slot > of_row.slot) continue;
        add_to_triangle(of_row.slot, of_column.slot, width_, block, patches[of_row.patch].triangle.data());
      }
    }
  });
}

void PatchSmoother::send_to_owners(std::vector<Patch>& patches) const {
  const Ranks& ranks = space_.ranks();
  std::map<int, std::vector<std::uint64_t>> keys;
  std::map<int, std::vector<double>> entries;
  std::unordered_map<std::uint64_t, Patch*> ours;
  for (std::size_t vertex = 0; vertex < patches.size(); ++vertex) {
    Patch& patch = patches[vertex];
    const std::uint64_t key = space_.cover().vertex_keys[vertex];
    if (patch.owner == ranks.rank()) {
      ours[key] = &patch;
    } else if (patch.owner >= 0) {
      keys[patch.owner].push_back(key);
      std::ranges::copy(patch.triangle, std::back_inserter(entries[patch.owner]));
    }
  }
  entries = ranks.exchange(entries);
  for (const auto& [sender, sent] : ranks.exchange(keys)) {
    const double* entry = entries[sender].data();
    for (const std::uint64_t key : sent) {
      for (double& sum : ours.at(key)->triangle) sum += *entry++;
    }
  }
}

PatchSmoother::PatchSmoother(const Space& space, const NodeMatrix& stiffness, const std::vector<int>& is_tied)
    : space_(space),
      nodes_(space.nodes(Field::displacement)),
      width_(space.dimension()),
      patches_(find_patches(is_tied)) {
  sum_matrices(stiffness, patches_);
  send_to_owners(patches_);
  std::vector<bool> is_in_patch(nodes_.local());
  for (const Patch& patch : patches_) {
    for (const int node : patch.nodes) is_in_patch[node] = true;
  }
  std::erase_if(patches_, [&space](const Patch& patch) { return patch.owner != space.ranks().rank(); });
  for (Patch& patch : patches_) invert_factor(patch.triangle, width_ * static_cast<int>(patch.nodes.size()));

  const std::size_t block = static_cast<std::size_t>(width_) * width_;
  point_inverses_ = stiffness.diagonal_blocks();
  nodes_.halo().accumulate(point_inverses_, width_ * width_);
  for (int node = 0; node < nodes_.owned(); ++node) {
    const auto inverse = std::span(point_inverses_).subspan(node * block, block);
    std::array<double, triangle_size(3)> triangle{};
    if (!is_in_patch[node]) {
      add_to_triangle(0, 0, width_, inverse.data(), triangle.data());
      invert_factor(triangle, width_);
    }
    for (int axis = 0; axis < width_; ++axis) {
      apply_inverse(triangle.data(), width_, Vec3::axis(axis).components.data(),
                    &inverse[static_cast<std::size_t>(axis) * width_]);
    }
  }
  in_ = out_ = space.zeros(Field::displacement);
}

void PatchSmoother::apply(std::span<const double> residual, std::span<double> correction) {
  std::ranges::copy(residual, in_.begin());
  nodes_.halo().update(in_, width_);
  const double* inverse = point_inverses_.data();
  for (std::size_t first = 0; first < residual.size(); first += width_) {
    for (int i = 0; i < width_; ++i) {
      double sum = 0;
      for (int j = 0; j < width_; ++j) sum += *inverse++ * residual[first + j];
      out_[first + i] = sum;
    }
  }
  std::fill(out_.begin() + std::ssize(residual), out_.end(), 0);
  std::vector<double> gathered;
  std::vector<double> solved;
  for (const Patch& patch : patches_) {
    gathered.resize(patch.nodes.size() * width_);
    solved.resize(gathered.size());
    auto value = gathered.begin();
    for (const int node : patch.nodes) {
      for (int axis = 0; axis < width_; ++axis) *value++ = in_[node * width_ + axis];
    }
    apply_inverse(patch.triangle.data(), static_cast<int>(gathered.size()), gathered.data(), solved.data());
    value = solved.begin();
    for (const int node : patch.nodes) {
      for (int axis = 0; axis < width_; ++axis) out_[node * width_ + axis] += *value++;
    }
  }
  nodes_.halo().accumulate(out_, width_);
  std::copy_n(out_.begin(), correction.size(), correction.begin());
}

}  // namespace talus
