#include "space/shared_product.hpp"

#include <algorithm>

#include "base/vectorised.hpp"
#include "space/basis.hpp"

namespace talus {
namespace {

constexpr int lanes = 8;
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

template <int Width>
[[gnu::always_inline]] inline void multiply_batches(const NodeMatrix::Shared& shared, const double* x, double* y) {
  const int nodes = shared.nodes_each;
  const auto elements = std::ssize(shared.nodes) / nodes;
  std::array<Lanes, static_cast<std::size_t>(most_nodes) * Width> in{};
  for (std::ptrdiff_t first = 0; first < elements; first += lanes) {
    const int used = static_cast<int>(std::min<std::ptrdiff_t>(lanes, elements - first));
    const int* batch = &shared.nodes[first * nodes];
    for (int lane = 0; lane < used; ++lane) {
      for (int node = 0; node < nodes; ++node) {
        const double* values = x + std::ptrdiff_t{batch[lane * nodes + node]} * Width;
        for (int j = 0; j < Width; ++j) in[node * Width + j][lane] = values[j];
      }
    }
    const double* block = shared.dense.data();
    for (int row = 0; row < nodes; ++row) {
      // A sum for each entry of a block, so that the multiplications need not wait for each other.
      std::array<Lanes, static_cast<std::size_t>(Width) * Width> sums{};
      for (int column = 0; column < nodes; ++column, block += Width * Width) {
        for (int entry = 0; entry < Width * Width; ++entry)
          sums[entry] += block[entry] * in[column * Width + entry % Width];
      }
      std::array<Lanes, Width> out{};
      for (int entry = 0; entry < Width * Width; ++entry) out[entry / Width] += sums[entry];
      for (int lane = 0; lane < used; ++lane) {
        double* values = y + std::ptrdiff_t{batch[lane * nodes + row]} * Width;
        for (int i = 0; i < Width; ++i) values[i] += out[i][lane];
      }
    }
  }
}

TALUS_VECTORISED void multiply_plane(const NodeMatrix::Shared& shared, const double* x, double* y) {
  multiply_batches<2>(shared, x, y);
}

TALUS_VECTORISED void multiply_solid(const NodeMatrix::Shared& shared, const double* x, double* y) {
  multiply_batches<3>(shared, x, y);
}

}  // namespace

void multiply_shared(const NodeMatrix::Shared& shared, int width, const double* x, double* y) {
  (width == 2 ? multiply_plane : multiply_solid)(shared, x, y);
}

}  // namespace talus
