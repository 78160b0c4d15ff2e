#include "solver/inverse_factor.hpp"

#include <Eigen/Cholesky>

#include "base/vectorised.hpp"

namespace talus {

void invert_factor(std::span<double> triangle, int size) {
  Eigen::MatrixXd matrix(size, size);
  auto entry = triangle.begin();
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column <= row; ++column) matrix(row, column) = *entry++;
  }
  // Rounding can take the last digit of definiteness from a sliver's matrix.
  Eigen::LLT<Eigen::MatrixXd> factor;
  for (int digits = 15; digits >= 0; --digits) {
    matrix.diagonal() *= 1 + std::pow(10.0, -digits);
    if (factor.compute(matrix).info() == Eigen::Success) break;
  }
  matrix.setIdentity();
  factor.matrixL().solveInPlace(matrix);
  entry = triangle.begin();
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column <= row; ++column) *entry++ = matrix(row, column);
  }
}

TALUS_VECTORISED void apply_inverse(const double* triangle, int size, const double* x, double* y) {
  std::fill_n(y, size, 0.0);
  for (int length = 1; length <= size; triangle += length++) {
    double product = 0;
#pragma omp simd reduction(+ : product)
    for (int i = 0; i < length; ++i) product += triangle[i] * x[i];
#pragma omp simd
    for (int i = 0; i < length; ++i) y[i] += product * triangle[i];
  }
}

}  // namespace talus
