#pragma once

#include "physics/skeleton.hpp"

namespace talus {

/// Reads the mean strain of an element from its nodes, and the effective stress that this makes in elastic ground.
class StrainGauge {
 public:
  struct Reading {
    double volume_strain = 0;
    Mandel stress{};
  };

  /// Throws InputError if the initial stress has no value there.
  StrainGauge(const Space& space, int element);

  /// The share of each corner in a mean over the element.
  const Barycentric& shares() const { return shares_; }
  /// Without mechanics, there is only the initial stress.
  Reading read(const NodalValues& displacement, const Pores& pores) const;
  /// The slopes of that against the varied field at a corner.
  Reading slope_at(int corner, const Pores& pores) const;
  /// The slope of the product of a reading with `weights`, against the displacement of one of the element's nodes.
  Vec3 slope_of(const Reading& weights, int slot) const;

 private:
  Reading strained_by(const Mandel& strain) const;
  Reading pushed_by(double push, double expansion) const;
  Mandel strain_of(int slot, const Vec3& displacement) const;

  const Space* space_;
  int element_;
  bool is_sheet_;
  Elasticity elasticity_;
  double push_share_ = 1;
  double thickening_ = 0;
  Mandel initial_stress_;
  Barycentric shares_{};
  /// The means of each node's gradient and hoop strain.
  std::array<Vec3, most_nodes> gradients_{};
  std::array<double, most_nodes> hoops_{};
};

}  // namespace talus
