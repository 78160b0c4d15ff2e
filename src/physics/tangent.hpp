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
    /// On all of it, in place of those.
    double factor = 1;
    /// Whether it is positive definite like the elastic stiffness, and counts with that.
    bool stiffens = false;
    /// Whether only preconditioners see it, in place of an Operator.
    bool stands_in = false;
  };

  /// A spring or a pipe between places that may lie on different ranks: stiffness * weights * weights'. All ranks list
  /// it.
  struct Link {
    double stiffness;
    /// This rank's, by index into the field.
    std::vector<std::pair<int, double>> weights;
    Field field = Field::displacement;
  };

  /// y += its matrix times x, for displacement over the local nodes. Collective.
  using Operator = std::function<void(const NodalValues& x, NodalValues& y)>;

  /// Adds a symmetric stand-in for what a term adds to the elastic stiffness, such that the sum is positive definite,
  /// and marks the elements that it concerns.
  using StiffnessEstimate = std::function<void(NodeMatrix& stiffness, std::vector<int>& is_irregular)>;

  explicit Tangent(const Space& space) : space_(space) {}

  const Space& space() const { return space_; }

  /// Forgets all parts, and keeps the room that they took.
  void clear();
  void add(Part part) { parts_.push_back(std::move(part)); }
  void add_link(Link link) { links_.push_back(std::move(link)); }
  void add_operator(Operator shell) { operators_.push_back(std::move(shell)); }
  /// A multiple of a mass, or the like.
  void add_stiffening(const NodeMatrix& matrix, double factor, bool stands_in = false);
  void set_elastic_stiffness(const NodeMatrix& stiffness);
  /// For what holds elements together besides that; it counts in diagonal() alone.
  void add_scale(const NodalValues& diagonal) { scales_.push_back(&diagonal); }
  /// For entries that are added element by element.
  NodeMatrix& block(Field row, Field column);
  bool has_block(Field row, Field column) const { return blocks_.contains({row, column}); }
  /// What eliminating the displacement would add to the pressure's block. Only preconditioners use the estimates.
  void add_schur_estimate(Part part) { schur_estimates_.push_back(std::move(part)); }
  void add_stiffness_estimate(StiffnessEstimate estimate) { stiffness_estimates_.push_back(std::move(estimate)); }

  /// y += (row, column) block times x, over local nodes. Collective.
  void multiply_add(Field row, Field column, const NodalValues& x, NodalValues& y) const;
  /// It leaves out the links and the operators.
  void for_each_block(Field row, Field column, bool with_schur_estimate, const NodeMatrix::BlockVisitor& visit) const;
  /// Of the elastic stiffness, or of a pressure's block with its Schur estimate; summed on the owners. Collective.
  NodalValues diagonal(Field field) const;
  bool has_elastic_stiffness() const { return elastic_stiffness_ != nullptr; }
  bool has_operators() const { return !operators_.empty(); }
  const NodeMatrix& elastic_stiffness() const { return *elastic_stiffness_; }
  const std::vector<Link>& links() const { return links_; }
  const std::vector<StiffnessEstimate>& stiffness_estimates() const { return stiffness_estimates_; }

 private:
  const Space& space_;
  std::vector<Part> parts_;
  std::vector<Link> links_;
  std::vector<Operator> operators_;
  const NodeMatrix* elastic_stiffness_ = nullptr;
  std::vector<const NodalValues*> scales_;
  std::vector<Part> schur_estimates_;
  std::vector<StiffnessEstimate> stiffness_estimates_;
  std::map<std::pair<Field, Field>, NodeMatrix> blocks_;
};

}  // namespace talus
