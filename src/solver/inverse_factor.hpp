#pragma once

#include <span>

// Small symmetric positive definite systems, held as their lower triangles row by row.

namespace talus {

/// Replaces a matrix by the inverse of its Cholesky factor, whose condition is only the root of the matrix's own.
void invert_factor(std::span<double> triangle, int size);

/// Solves the system of an inverted factor: y = factor' * factor * x.
void apply_inverse(const double* triangle, int size, const double* x, double* y);

}  // namespace talus
