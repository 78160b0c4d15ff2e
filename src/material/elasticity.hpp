#pragma once

#include "material/mandel.hpp"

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
  Mandel stress(const Mandel& strain) const { return lambda * trace(strain) * Mandel::identity() + 2 * shear * strain; }
  /// Along the principal axes.
  Vec3 stress(const Vec3& strain) const { return lambda * dot(strain, {1, 1, 1}) * Vec3{1, 1, 1} + 2 * shear * strain; }

  /// Stress times strain (J/m3).
  double twice_energy(const Mandel& stress) const {
    const double mean = trace(stress) / 3;
    return mean * mean / bulk() + (dot(stress, stress) - 3 * mean * mean) / (2 * shear);
  }
};

}  // namespace talus
