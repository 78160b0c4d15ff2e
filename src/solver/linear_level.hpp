#pragma once

#include "solver/assembled_matrix.hpp"
#include "space/node_matrix.hpp"
#include "space/space.hpp"

namespace talus {

/// Linear displacement, as the coarse level under the quadratic one. All calls are collective.
class LinearLevel {
 public:
  explicit LinearLevel(const Space& space);

  /// From linear to quadratic displacement. It refers to this object.
  Owned<Mat> interpolation() const;
  /// Galerkin's.
  Mat stiffness(const NodeMatrix& quadratic);

 private:
  NodeMatrix restricted(const NodeMatrix& quadratic) const;

  const Space& space_;
  const Numbering& linear_;
  int width_;
  /// For each quadratic node, the two linear ones whose mean it takes.
  std::vector<std::array<int, 2>> parents_;
  AssembledMatrix matrix_;
};

}  // namespace talus
