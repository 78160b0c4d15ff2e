#pragma once

#include "space/node_matrix.hpp"
#include "space/space.hpp"

namespace talus {

/// Additive Schwarz on the stiffness. Slivers and Nitsche terms make modes that no point smoother reaches, so around
/// each vertex of a cut or tied cell, the vertex's and its edges' nodes of all regions are solved for together. Other
/// nodes are solved for alone.
class PatchSmoother {
 public:
  /// Collective.
  PatchSmoother(const Space& space, const NodeMatrix& stiffness, const std::vector<int>& is_tied);

  /// On the owned values. Collective.
  void apply(std::span<const double> residual, std::span<double> correction);

 private:
  struct Patch {
    /// In the order of their owners and their indices there, which all ranks agree on.
    std::vector<int> nodes;
    int owner = -1;
    /// The lower triangle, row by row: first of the matrix, and then of the inverse of its Cholesky factor.
    std::vector<double> triangle;
  };

  std::vector<Patch> find_patches(const std::vector<int>& is_tied) const;
  void sum_matrices(const NodeMatrix& stiffness, std::vector<Patch>& patches) const;
  void send_to_owners(std::vector<Patch>& patches) const;

  const Space& space_;
  const Numbering& nodes_;
  int width_;
  std::vector<Patch> patches_;
  /// For each owned node; zero for one in a patch.
  std::vector<double> point_inverses_;
  NodalValues in_;
  NodalValues out_;
};

}  // namespace talus
