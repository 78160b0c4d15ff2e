#pragma once

#include <complex>

#include "material/elasticity.hpp"

namespace talus {

/// The field of a crack with unit intensity in one mode, near its front. Its axes are those of a FrontPoint, and turn
/// with the front. Where that bends, the field keeps the displacement of a straight one, and so is not quite balanced.
class CrackField {
 public:
  /// The field at one point.
  struct Sample {
    /// Of the displacement: a row for each component.
    Tensor gradient;
    Tensor stress;
    /// Of `gradient`, along the first axis; and of the stress.
    Tensor slope{};
    Vec3 divergence{};
  };

  /// `mode` is 0 for opening, 1 for sliding and 2 for tearing. In plane stress, `law` is that in the plane.
  CrackField(const Elasticity& law, int mode) : law_(law), mode_(mode) {}

  /// `root` is the square root of the point's place in the first two axes, with the sign of its side of the crack; and
  /// `bend` is as at a FrontPoint, but for the circle through the point.
  Sample at(std::complex<double> root, const Vec3& bend, bool with_derivatives) const;

  /// The interaction integral of this field with one of unit intensity in the same mode, per length of front.
  double self_interaction() const;

 private:
  Tensor gradient_at(std::complex<double> root, const Vec3& bend) const;

  Elasticity law_;
  int mode_;
};

}  // namespace talus
