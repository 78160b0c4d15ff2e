#pragma once

#include <petscmat.h>

#include "base/petsc.hpp"
#include "base/ranks.hpp"

namespace talus {

/// A sparse PETSc matrix that is the sum of the blocks that the ranks list. Listing the same places again is cheap.
class AssembledMatrix {
 public:
  /// Takes a block by the global indices of its first row and column; its entries go row by row.
  using Add = std::function<void(PetscInt row, PetscInt column, int rows, int columns, const double* block)>;

  AssembledMatrix(const Ranks& ranks, int local_size, int block_size)
      : ranks_(ranks), local_size_(local_size), block_size_(block_size) {}

  /// Replaces the entries with what `list` adds. If it adds as many as last time, they must be the same places in the
  /// same order; if not, the result is a new PETSc matrix. Collective.
  Mat assemble(const std::function<void(const Add&)>& list);

 private:
  const Ranks& ranks_;
  int local_size_;
  int block_size_;
  std::size_t entries_ = 0;
  Owned<Mat> matrix_;
};

}  // namespace talus
