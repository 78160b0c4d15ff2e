#pragma once

#include "space/node_matrix.hpp"

namespace talus {

/// y += A x for all elements that share a matrix, several at a time in the processor's vector lanes.
void multiply_shared(const NodeMatrix::Shared& shared, int width, const double* x, double* y);

}  // namespace talus
