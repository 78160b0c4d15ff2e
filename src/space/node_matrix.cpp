#include "space/node_matrix.hpp"

#include <algorithm>

#include "space/shared_product.hpp"

namespace talus {

NodeMatrix::NodeMatrix(int row_nodes, int row_width, int column_width)
    : row_width_(row_width), column_width_(column_width), rows_(row_nodes) {}

void NodeMatrix::add(std::span<const int> rows, std::span<const int> columns, const double* dense) {
  const std::ptrdiff_t size = std::ptrdiff_t{row_width_} * column_width_;
  for (const int index : rows) {
    Row& row = rows_[index];
    for (const int column : columns) {
      const auto found = std::ranges::lower_bound(row.columns, column);
      const std::ptrdiff_t start = (found - row.columns.begin()) * size;
      if (found == row.columns.end() || *found != column) {
        row.columns.insert(found, column);
        row.blocks.insert(row.blocks.begin() + start, dense, dense + size);
      } else {
        for (int entry = 0; entry < size; ++entry) row.blocks[start + entry] += dense[entry];
      }
      dense += size;
    }
  }
}

void NodeMatrix::add_shared(const std::array<std::uint64_t, 2>& key, std::span<const int> nodes,
                            const std::function<std::vector<double>()>& make) {
  Shared& shared = shared_[key];
  if (shared.dense.empty()) shared = {static_cast<int>(nodes.size()), make(), {}};
  shared.nodes.insert(shared.nodes.end(), nodes.begin(), nodes.end());
}

void NodeMatrix::clear() {
  for (Row& row : rows_) std::ranges::fill(row.blocks, 0);
  shared_.clear();
}

void NodeMatrix::shrink() {
  for (Row& row : rows_) {
    row.columns.shrink_to_fit();
    row.blocks.shrink_to_fit();
  }
  for (auto& [key, shared] : shared_) shared.nodes.shrink_to_fit();
}

template <int RowWidth, int ColumnWidth>
void NodeMatrix::multiply_rows(const double* x, double* y) const {
  for (const Row& row : rows_) {
    std::array<double, RowWidth> sums{};
    const double* block = row.blocks.data();
    for (const int column : row.columns) {
      const double* values = x + std::ptrdiff_t{column} * ColumnWidth;
      for (int i = 0; i < RowWidth; ++i, block += ColumnWidth) {
        double product = block[0] * values[0];
        for (int j = 1; j < ColumnWidth; ++j) product += block[j] * values[j];
        sums[i] += product;
      }
    }
    for (const double sum : sums) *y++ += sum;
  }
}

void NodeMatrix::multiply_add(const double* x, double* y) const {
  for (const auto& [key, shared] : shared_) multiply_shared(shared, row_width_, x, y);
  if (row_width_ == 1) return multiply_rows<1, 1>(x, y);
  if (row_width_ == 2) return column_width_ == 1 ? multiply_rows<2, 1>(x, y) : multiply_rows<2, 2>(x, y);
  return column_width_ == 1 ? multiply_rows<3, 1>(x, y) : multiply_rows<3, 3>(x, y);
}

void NodeMatrix::multiply_transposed_add(const double* x, double* y) const {
  for (const Row& row : rows_) {
    const double* block = row.blocks.data();
    for (const int column : row.columns) {
      for (int j = 0; j < column_width_; ++j) {
        double sum = 0;
        for (int i = 0; i < row_width_; ++i) sum += block[i * column_width_ + j] * x[i];
        y[std::ptrdiff_t{column} * column_width_ + j] += sum;
      }
      block += std::ptrdiff_t{row_width_} * column_width_;
    }
    x += row_width_;
  }
}

void NodeMatrix::for_each_unshared_block(const BlockVisitor& visit) const {
  for (int index = 0; index < std::ssize(rows_); ++index) {
    const Row& row = rows_[index];
    for (std::size_t i = 0; i < row.columns.size(); ++i)
      visit(index, row.columns[i], &row.blocks[i * row_width_ * column_width_]);
  }
}

void NodeMatrix::for_each_block(const BlockVisitor& visit) const {
  for_each_unshared_block(visit);
  for (const auto& [key, shared] : shared_) {
    for (std::size_t first = 0; first < shared.nodes.size(); first += shared.nodes_each) {
      const auto nodes = std::span(shared.nodes).subspan(first, shared.nodes_each);
      const double* block = shared.dense.data();
      for (const int row : nodes) {
        for (const int column : nodes) {
          visit(row, column, block);
          block += std::ptrdiff_t{row_width_} * column_width_;
        }
      }
    }
  }
}

std::vector<double> NodeMatrix::diagonal_blocks() const {
  const std::size_t size = static_cast<std::size_t>(row_width_) * column_width_;
  std::vector<double> diagonal(rows_.size() * size);
  const auto add_block = [&](int node, const double* block) {
    for (std::size_t entry = 0; entry < size; ++entry) diagonal[node * size + entry] += block[entry];
  };
  for (int node = 0; node < std::ssize(rows_); ++node) {
    const Row& row = rows_[node];
    const auto found = std::ranges::lower_bound(row.columns, node);
    if (found != row.columns.end() && *found == node)
      add_block(node, &row.blocks[(found - row.columns.begin()) * size]);
  }
  for (const auto& [key, shared] : shared_) {
    for (std::size_t slot = 0; slot < shared.nodes.size(); ++slot) {
      add_block(shared.nodes[slot], &shared.dense[slot % shared.nodes_each * (shared.nodes_each + 1) * size]);
    }
  }
  return diagonal;
}

}  // namespace talus
