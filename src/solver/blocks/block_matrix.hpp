#pragma once

#include <petscpc.h>

#include "solver/assembled_matrix.hpp"
#include "solver/blocks/touches.hpp"
#include "solver/layout.hpp"

namespace talus {

/// The matrix of a step of the blocks, and its LU factors. Contacts between ranks are just entries in other ranks'
/// rows. All calls but ground() are collective.
class BlockMatrix {
 public:
  explicit BlockMatrix(const Space& space);

  /// The part without the contacts, over the local nodes.
  NodeMatrix& ground() { return ground_; }
  /// Returns false if the sum is singular.
  bool factorise(Touches& touches);
  /// The displacement at the local nodes under forces at the owned ones.
  NodalValues solve(const NodalValues& forces);
  /// Of forces at the owned nodes, as the root of an energy.
  double size_of(const NodalValues& forces) const;

 private:
  void start_afresh(Mat matrix);
  PCFailedReason try_factors();

  const Space& space_;
  Layout layout_;
  std::vector<PetscInt> indices_;
  NodeMatrix ground_;
  std::optional<AssembledMatrix> matrix_;
  /// The rows and columns of the contacts in it.
  std::vector<PetscInt> contact_places_;
  /// They bring the diagonal to 1.
  Owned<Vec> scales_;
  Owned<Vec> right_side_;
  Owned<Vec> solution_;
  Owned<PC> factors_;
  Mat factorised_ = nullptr;
  /// PETSc's own factors do not pivot, and are faster than those of MUMPS on a small system.
  bool uses_mumps_;
  int spare_percent_ = 50;
};

}  // namespace talus
