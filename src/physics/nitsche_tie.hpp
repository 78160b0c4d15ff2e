#pragma once

#include "physics/skeleton.hpp"

namespace talus {

/// Nitsche's terms that tie the displacement of an element to another's, or to a support, across some faces. The
/// softer or sounder side gives most of the traction, so neither contrast nor slivers need a larger penalty.
class NitscheTie {
 public:
  struct Side {
    Skeleton skeleton;
    /// Its share in the mean traction.
    double share;
    /// 1 for the side that the normal points out of, and -1 for the other.
    double sign;
  };

  /// One element or two.
  NitscheTie(const Space& space, std::span<const int> elements);

  const std::vector<Side>& sides() const { return sides_; }
  /// Pa/m
  double penalty() const { return penalty_; }

  /// `tied` projects on the directions that are tied.
  void add_point(const WeightedPoint& at, const Vec3& normal, const Tensor& tied);
  /// Hands over what the points have added.
  void add_to(SkeletonMatrices& matrices);

  /// Adds the forces with which the initial stress acts through a point.
  void add_initial_stress(const WeightedPoint& at, const Vec3& normal, const Tensor& tied, NodalValues& forces) const;

 private:
  const Space& space_;
  int dimension_;
  std::vector<Side> sides_;
  double penalty_ = 0;
  std::vector<int> displacement_nodes_;
  std::vector<int> pressure_nodes_;
  /// The stiffness is this plus its transpose.
  std::vector<double> half_stiffness_;
  std::vector<double> coupling_;
};

}  // namespace talus
