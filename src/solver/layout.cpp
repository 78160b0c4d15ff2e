#include "solver/layout.hpp"

namespace talus {

Layout::Layout(const Space& space, std::vector<Field> fields) : space_(&space), fields_(std::move(fields)) {
  if (space.unknowns() > PETSC_MAX_INT) throw SharedError("this many unknowns need a PETSc with 64-bit indices.");
  for (const Field field : fields_) {
    starts_[field] = size_;
    size_ += size(field);
  }
}

Owned<Vec> Layout::make_vector() const {
  Owned<Vec> vector;
  check(VecCreate(space_->ranks().comm(), vector.fresh()));
  check(VecSetSizes(vector, size_, PETSC_DETERMINE));
  check(VecSetType(vector, VECSTANDARD));
  return vector;
}

void Layout::pack(const Unknowns& values, double* packed) const {
  for (const Field field : fields_) std::copy_n(values[field].begin(), size(field), packed + starts_[field]);
}

void Layout::unpack(const double* packed, Unknowns& values) const {
  for (const Field field : fields_) {
    values[field].resize(static_cast<std::size_t>(space_->nodes(field).local()) * space_->width(field));
    std::copy_n(packed + starts_[field], size(field), values[field].begin());
    space_->nodes(field).halo().update(values[field], space_->width(field));
  }
}

PerField<std::vector<PetscInt>> Layout::global_indices() const {
  const long long first = space_->ranks().sum_before(size_);
  PerField<std::vector<PetscInt>> indices;
  for (const Field field : fields_) {
    const Numbering& nodes = space_->nodes(field);
    indices[field].resize(nodes.local());
    for (int node = 0; node < nodes.owned(); ++node) {
      indices[field][node] =
          static_cast<PetscInt>(first + starts_[field] + static_cast<long long>(node) * space_->width(field));
    }
    nodes.halo().update(indices[field]);
  }
  return indices;
}

}  // namespace talus
