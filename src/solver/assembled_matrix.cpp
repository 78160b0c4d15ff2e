#include "solver/assembled_matrix.hpp"

namespace talus {

Mat AssembledMatrix::assemble(const std::function<void(const Add&)>& list) {
  std::vector<double> values;
  values.reserve(entries_);
  list([&values](PetscInt, PetscInt, int rows, int columns, const double* block) {
    for (int entry = 0; entry < rows * columns; ++entry) values.push_back(block[entry]);
  });
  if (ranks_.any(matrix_ == nullptr || values.size() != entries_)) {
    entries_ = values.size();
    std::vector<PetscInt> row_indices;
    std::vector<PetscInt> column_indices;
    row_indices.reserve(entries_);
    column_indices.reserve(entries_);
    list([&](PetscInt row, PetscInt column, int rows, int columns, const double*) {
      for (int entry = 0; entry < rows * columns; ++entry) {
        row_indices.push_back(row + entry / columns);
        column_indices.push_back(column + entry % columns);
      }
    });
    check(MatCreate(ranks_.comm(), matrix_.fresh()));
    check(MatSetSizes(matrix_, local_size_, local_size_, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(matrix_, block_size_));
    check(MatSetType(matrix_, MATAIJ));
    check(
        MatSetPreallocationCOO(matrix_, static_cast<PetscCount>(entries_), row_indices.data(), column_indices.data()));
  }
  check(MatSetValuesCOO(matrix_, values.data(), INSERT_VALUES));
  return matrix_;
}

}  // namespace talus
