#include "solver/patch_solves.hpp"

#include <algorithm>
#include <utility>

#include "base/vectorised.hpp"
#include "space/row_product.hpp"

namespace talus {
namespace {

constexpr std::ptrdiff_t lanes = 4;
/// With the matrix scaled to a diagonal of 1. Rounding a larger entry would spoil the sums in which it cancels.
constexpr double greatest_single = 1e4;

/// Replaces the lanes' matrices by the inverses of their Cholesky factors, and returns their greatest scaled entry.
TALUS_VECTORISED double invert_factors(double* triangles, int size) {
  const auto row = [triangles](int index) { return triangles + lanes * in_triangle(index, 0); };
  std::vector<double> diagonal(lanes * size);
  std::vector<double> sums(lanes * size);
  double greatest = 0;
  for (int i = 0; i < size; ++i) {
    // Row i of the factor is the inverse so far times the row of the matrix.
    double* own = row(i);
    Quad pivot = quad_at(&diagonal[lanes * i]) = quad_at(own + lanes * i);
    std::fill_n(sums.begin(), lanes * i, 0.0);
    for (int j = 0; j < i; ++j) {
      const double* inverse = row(j);
      Quad even{};
      Quad odd{};
      int k = 0;
      for (; k < j; k += 2) {
        even += quad_at(inverse + lanes * k) * quad_at(own + lanes * k);
        odd += quad_at(inverse + lanes * (k + 1)) * quad_at(own + lanes * (k + 1));
      }
      if (k == j) even += quad_at(inverse + lanes * k) * quad_at(own + lanes * k);
      const Quad entry = even + odd;
      pivot -= entry * entry;
      for (k = 0; k <= j; ++k) quad_at(&sums[lanes * k]) -= entry * quad_at(inverse + lanes * k);
    }
    Quad scale{};
    // Rounding can take the last digits of definiteness from a sliver's matrix.
    for (int lane = 0; lane < lanes; ++lane)
      scale[lane] = 1 / std::sqrt(std::max({std::abs(pivot[lane]), 1e-14 * diagonal[lanes * i + lane], 1e-200}));
    for (int k = 0; k < i; ++k) quad_at(own + lanes * k) = scale * quad_at(&sums[lanes * k]);
    quad_at(own + lanes * i) = scale;
    for (int k = 0; k < lanes * (i + 1); ++k) greatest = std::max(greatest, own[k] * own[k] * diagonal[k]);
  }
  return std::sqrt(greatest);
}

/// out += factor' * factor * in, two rows at a time. A factor with one entry for all lanes `IsCommon`.
template <bool IsCommon, class Number>
[[gnu::always_inline]] inline void solve_lanes(const Number* factor, int size, const double* in,
                                               double* __restrict out) {
  constexpr std::ptrdiff_t step = IsCommon ? 1 : lanes;
  constexpr std::ptrdiff_t next = IsCommon ? 0 : 1;
  for (int row = size % 2 == 0 ? 0 : -1; row < size; row += 2) {
    const Number* second = factor + step * in_triangle(row + 1, 0);
    const Number* first = second - step * (row + 1);
    const Number* end = second + step * (row + 1);
    const Quad last{end[0], end[next], end[2 * next], end[3 * next]};
    Quad of_upper{};
    Quad of_lower = last * quad_at(in + lanes * (row + 1));
    for (int i = 0; i <= row; ++i) {
      const Number* a = first + step * i;
      const Number* b = second + step * i;
      of_upper += Quad{a[0], a[next], a[2 * next], a[3 * next]} * quad_at(in + lanes * i);
      of_lower += Quad{b[0], b[next], b[2 * next], b[3 * next]} * quad_at(in + lanes * i);
    }
    for (int i = 0; i <= row; ++i) {
      const Number* a = first + step * i;
      const Number* b = second + step * i;
      quad_at(out + lanes * i) += Quad{a[0], a[next], a[2 * next], a[3 * next]} * of_upper +
                                  Quad{b[0], b[next], b[2 * next], b[3 * next]} * of_lower;
    }
    quad_at(out + lanes * (row + 1)) += last * of_lower;
  }
}

TALUS_VECTORISED void solve_common(const double* factor, int size, const double* in, double* out) {
  solve_lanes<true>(factor, size, in, out);
}

TALUS_VECTORISED void solve_doubles(const double* factors, int size, const double* in, double* out) {
  solve_lanes<false>(factors, size, in, out);
}

TALUS_VECTORISED void solve_singles(const float* factors, int size, const double* in, double* out) {
  solve_lanes<false>(factors, size, in, out);
}

}  // namespace

void PatchSolves::add(std::span<const int> nodes, const std::vector<double>& triangle, bool may_repeat) {
  if (!may_repeat) return add_alone(nodes, triangle);
  const auto [found, is_new] = known_.try_emplace(digest_of(triangle), -1);
  if (is_new) return add_alone(nodes, triangle);
  if (found->second < 0) {
    found->second = static_cast<int>(batches_.size());
    std::vector<double> copies(lanes * triangle.size());
    for (std::size_t i = 0; i < copies.size(); ++i) copies[i] = triangle[i / lanes];
    invert_factors(copies.data(), width_ * static_cast<int>(nodes.size()));
    Batch& batch = batches_.emplace_back(Batch{.nodes_each = static_cast<int>(nodes.size()), .common = triangle});
    for (std::size_t i = 0; i < triangle.size(); ++i) batch.common[i] = copies[lanes * i];
  }
  std::ranges::copy(nodes, std::back_inserter(batches_[found->second].nodes));
}

void PatchSolves::add_alone(std::span<const int> nodes, const std::vector<double>& triangle) {
  Batch& batch = open_[static_cast<int>(nodes.size())];
  batch.nodes_each = static_cast<int>(nodes.size());
  batch.doubles.resize(lanes * triangle.size());
  const std::size_t lane = batch.nodes.size() / nodes.size();
  for (std::size_t i = 0; i < triangle.size(); ++i) batch.doubles[lanes * i + lane] = triangle[i];
  batch.nodes.insert(batch.nodes.end(), nodes.begin(), nodes.end());
  if (lane + 1 == lanes) close(batch);
}

void PatchSolves::close(Batch& batch) {
  const std::size_t used = batch.nodes.size() / batch.nodes_each;
  for (std::size_t i = 0; used < lanes && i < batch.doubles.size(); ++i) {
    if (i % lanes >= used) batch.doubles[i] = batch.doubles[i - i % lanes];
  }
  Batch& closed = batches_.emplace_back(Batch{batch.nodes_each, std::exchange(batch.nodes, {})});
  if (invert_factors(batch.doubles.data(), width_ * batch.nodes_each) > greatest_single) {
    closed.doubles = batch.doubles;
  } else {
    closed.singles.assign(batch.doubles.begin(), batch.doubles.end());
  }
}

void PatchSolves::finish() {
  for (auto& [size, batch] : open_) {
    if (!batch.nodes.empty()) close(batch);
  }
  open_.clear();
  known_ = {};
}

void PatchSolves::add_solutions(const double* x, double* y) const {
  std::vector<double> in;
  std::vector<double> out;
  for (const Batch& batch : batches_) {
    const int size = batch.nodes_each * width_;
    in.assign(lanes * size, 0);
    for (std::span<const int> nodes = batch.nodes; !nodes.empty();) {
      const auto used = std::min(lanes, std::ssize(nodes) / batch.nodes_each);
      const auto for_each_value = [&](const auto& visit) {
        for (int lane = 0; lane < used; ++lane) {
          std::ptrdiff_t slot = lane;
          for (const std::ptrdiff_t node : nodes.subspan(std::ptrdiff_t{lane} * batch.nodes_each, batch.nodes_each)) {
            visit(slot, node * width_);
            visit(slot + lanes, node * width_ + 1);
            if (width_ == 3) visit(slot + 2 * lanes, node * width_ + 2);
            slot += lanes * width_;
          }
        }
      };
      for_each_value([&](std::ptrdiff_t slot, std::ptrdiff_t index) { in[slot] = x[index]; });
      out.assign(in.size(), 0);
      if (!batch.common.empty()) solve_common(batch.common.data(), size, in.data(), out.data());
      if (!batch.doubles.empty()) solve_doubles(batch.doubles.data(), size, in.data(), out.data());
      if (!batch.singles.empty()) solve_singles(batch.singles.data(), size, in.data(), out.data());
      for_each_value([&](std::ptrdiff_t slot, std::ptrdiff_t index) { y[index] += out[slot]; });
      nodes = nodes.subspan(used * batch.nodes_each);
    }
  }
}

}  // namespace talus
