#pragma once

#include "physics/crack_field.hpp"
#include "space/front_points.hpp"

namespace talus {

/// The domain form of the interaction integral at one point of a front: between the ground's state and the field of a
/// crack in each mode. Vectors and tensors that it takes are in the model's axes.
///
/// All that is not the elastic stress of the tip's material is an eigenstress to it: initial stress, pore pressure,
/// warmth and other materials. It first takes an even state off the ground's, which has no intensity: one that leaves
/// no eigenstress at the tip, and no traction on the faces there. What is left is mild enough for plain quadrature.
class InteractionIntegral {
 public:
  struct Ground {
    Vec3 point;
    /// Of the displacement.
    Tensor gradient;
    /// Total; and the same with yield left out, since that belongs to the tip.
    Tensor stress;
    Tensor elastic_stress;
    /// N/m3
    Vec3 body_force{};
  };

  /// At the tip: the law, the eigenstress, and the total traction across the fracture.
  InteractionIntegral(const FrontPoint& front, const Elasticity& law, const Tensor& eigenstress, const Vec3& traction,
                      bool is_ring);

  void add_volume(const Ground& ground, double volume);
  /// `traction` acts on the ground, whose outward normal is given. It may have been read a hair inside `point`, which
  /// then tells the side of the crack.
  void add_face(const Ground& ground, const Vec3& point, const Vec3& normal, const Vec3& traction, double area);
  void add_force(const Vec3& point, const Vec3& force);

  /// This rank's share of the intensity factors.
  Vec3 factors() const;

 private:
  /// A point as the front sees it.
  struct Section {
    Tensor axes;
    std::complex<double> root;
    Vec3 bend;
    /// Of the front's virtual advance: 1 at the tip, and 0 beyond the radius.
    double advance = 0;
    Vec3 advance_gradient{};
  };

  /// None beyond the radius.
  std::optional<Section> section_at(const Vec3& point) const;
  /// In the section's axes, without the even state.
  Tensor gradient_of(const Ground& ground, const Section& section) const;

  const FrontPoint& front_;
  Elasticity law_;
  bool is_ring_;
  std::vector<CrackField> fields_;
  /// The even state: its stress, and its displacement per distance from the fracture's plane.
  Tensor even_stress_;
  Vec3 even_slip_;
  Vec3 sums_;
};

}  // namespace talus
