#pragma once

#include "talus/base/vec3.hpp"

namespace talus {

/// Isotropic, drained elasticity by Lame's constants (Pa).
struct Elasticity {
  double lambda = 0;
  double shear = 0;

  static Elasticity of(double young, double poisson) {
    return {young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson))};
  }

  double oedometric() const { return lambda + 2 * shear; }
  double bulk() const { return lambda + 2 * shear / 3; }
  /// The constants that give the in-plane stress of a thin sheet from its in-plane strain.
  Elasticity in_plane_stress() const { return {2 * shear * lambda / oedometric(), shear}; }

  /// Positive in tension.
  Tensor stress(const Tensor& displacement_gradient) const {
    return lambda * trace(displacement_gradient) * Tensor::identity() +
           shear * (displacement_gradient + transpose(displacement_gradient));
  }
};

}  // namespace talus
