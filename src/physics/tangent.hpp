#pragma once

#include <map>

#include "space/node_matrix.hpp"
#include "space/space.hpp"

namespace talus {

/// The derivative of the residuals with respect to the unknowns, as a sum of parts. A part may refer to a matrix that
/// stays the same, with only a factor for each node that changes; so nothing large is assembled again or copied.
class Tangent {
 public:
  struct Part {
    Field row;
    Field column;
    const NodeMatrix* matrix;
    bool transposed = false;
    /// By node, for fields with one component; empty for none.
    NodalValues row_factors{};
    NodalValues column_factors{};
  };

  explicit Tangent(const Space& space) : space_(space) {}

  const Space& space() const { return space_; }

  /// Forgets all parts, and keeps the room that they took.
  void clear();
  void add(Part part) { parts_.push_back(std::move(part)); }
  /// For entries that are added element by element.
  NodeMatrix& block(Field row, Field column);
  /// What eliminating the displacement would add to the pressure's block. Only preconditioners use it.
  void add_schur_estimate(Part part) { schur_estimates_.push_back(std::move(part)); }

  /// y += (row, column) block times x, over local nodes.
  void multiply_add(Field row, Field column, const NodalValues& x, NodalValues& y) const;
  void for_each_block(Field row, Field column, bool with_schur_estimate, const NodeMatrix::BlockVisitor& visit) const;
  /// Of a field's own block with its Schur estimate, summed on the owners. Collective.
  NodalValues diagonal(Field field) const;
  /// The displacement's own block, which is one matrix.
  const NodeMatrix& stiffness() const;

 private:
  const Space& space_;
  std::vector<Part> parts_;
  std::vector<Part> schur_estimates_;
  std::map<std::pair<Field, Field>, NodeMatrix> blocks_;
};

}  // namespace talus
