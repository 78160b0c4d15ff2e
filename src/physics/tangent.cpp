#include "physics/tangent.hpp"

namespace talus {
namespace {

double factor_of(const NodalValues& factors, int node) { return factors.empty() ? 1 : factors[node]; }

void visit_blocks(const Tangent::Part& part, const NodeMatrix::BlockVisitor& visit) {
  const NodeMatrix& matrix = *part.matrix;
  if (!part.transposed && part.row_factors.empty() && part.column_factors.empty() && part.factor == 1)
    return matrix.for_each_block(visit);
  const int rows = matrix.row_width();
  const int columns = matrix.column_width();
  matrix.for_each_block([&](int row, int column, const double* block) {
    if (part.transposed) std::swap(row, column);
    const double factor = part.factor * factor_of(part.row_factors, row) * factor_of(part.column_factors, column);
    std::array<double, 9> scaled{};
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j)
        scaled[part.transposed ? j * rows + i : i * columns + j] = factor * block[i * columns + j];
    }
    visit(row, column, scaled.data());
  });
}

}  // namespace

void Tangent::clear() {
  parts_.clear();
  links_.clear();
  operators_.clear();
  scales_.clear();
  schur_estimates_.clear();
  stiffness_estimates_.clear();
  for (auto& [fields, matrix] : blocks_) {
    matrix.clear();
    add({fields.first, fields.second, &matrix});
  }
}

void Tangent::set_elastic_stiffness(const NodeMatrix& stiffness) {
  elastic_stiffness_ = &stiffness;
  add({Field::displacement, Field::displacement, &stiffness});
}

void Tangent::add_stiffening(const NodeMatrix& matrix, double factor, bool stands_in) {
  if (factor == 0) return;
  add({.row = Field::displacement,
       .column = Field::displacement,
       .matrix = &matrix,
       .factor = factor,
       .stiffens = true,
       .stands_in = stands_in});
  add_stiffness_estimate([&matrix, factor](NodeMatrix& stiffness, std::vector<int>& /*is_irregular*/) {
    stiffness.add_packed(matrix, factor);
  });
}

NodeMatrix& Tangent::block(Field row, Field column) {
  const auto [found, is_new] = blocks_.try_emplace({row, column});
  if (is_new) {
    found->second = NodeMatrix(space_.nodes(row).local(), space_.width(row), space_.width(column));
    parts_.insert(parts_.begin(), {row, column, &found->second});
  }
  return found->second;
}

void Tangent::multiply_add(Field row, Field column, const NodalValues& x, NodalValues& y) const {
  for (const Part& part : parts_) {
    if (part.row != row || part.column != column || part.stands_in) continue;
    NodalValues scaled = part.column_factors;
    for (std::size_t node = 0; node < scaled.size(); ++node) scaled[node] *= x[node];
    NodalValues product(part.row_factors.size());
    const double* in = scaled.empty() ? x.data() : scaled.data();
    double* out = product.empty() ? y.data() : product.data();
    if (part.transposed) {
      part.matrix->multiply_transposed_add(in, out);
    } else {
      part.matrix->multiply_add(in, out, part.factor);
    }
    for (std::size_t node = 0; node < product.size(); ++node) y[node] += part.row_factors[node] * product[node];
  }
  if (column != row) return;
  for (std::size_t i = 0; row == Field::displacement && i < operators_.size(); ++i) operators_[i](x, y);
  if (std::ranges::count(links_, row, &Link::field) == 0) return;
  std::vector<double> stretches(links_.size());
  for (std::size_t link = 0; link < links_.size(); ++link) {
    if (links_[link].field != row) continue;
    for (const auto& [index, weight] : links_[link].weights) stretches[link] += weight * x[index];
  }
  space_.ranks().sum(stretches);
  for (std::size_t link = 0; link < links_.size(); ++link) {
    if (links_[link].field != row) continue;
    for (const auto& [index, weight] : links_[link].weights)
      y[index] += weight * links_[link].stiffness * stretches[link];
  }
}

void Tangent::for_each_block(Field row, Field column, bool with_schur_estimate,
                             const NodeMatrix::BlockVisitor& visit) const {
  for (const auto* parts : {&parts_, &schur_estimates_}) {
    for (const Part& part : *parts) {
      if (part.row == row && part.column == column) visit_blocks(part, visit);
    }
    if (!with_schur_estimate) return;
  }
}

NodalValues Tangent::diagonal(Field field) const {
  const int width = space_.width(field);
  NodalValues diagonal = space_.zeros(field);
  for (const auto* parts : {&parts_, &schur_estimates_}) {
    for (const Part& part : *parts) {
      if (part.row != field || part.column != field) continue;
      if (field == Field::displacement && part.matrix != elastic_stiffness_ && !part.stiffens) continue;
      const std::vector<double> entries = part.matrix->diagonal();
      for (int i = 0; i < std::ssize(diagonal); ++i) {
        const int node = i / width;
        diagonal[i] +=
            part.factor * factor_of(part.row_factors, node) * factor_of(part.column_factors, node) * entries[i];
      }
    }
  }
  for (const NodalValues* scale : scales_) {
    if (field == Field::displacement) std::ranges::transform(*scale, diagonal, diagonal.begin(), std::plus());
  }
  space_.nodes(field).halo().accumulate(diagonal, width);
  return diagonal;
}

}  // namespace talus
