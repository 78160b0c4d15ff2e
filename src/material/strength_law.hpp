#pragma once

#include <limits>

#include "material/elasticity.hpp"
#include "talus/base/registry.hpp"

namespace talus {

/// The strength in force at a point. Stresses are in Pa.
struct Coulomb {
  double cohesion = 0;
  double tan_friction = 0;
  double tan_dilation = 0;
  /// The cap on the principal stresses.
  double tension = std::numeric_limits<double>::infinity();

  /// The all-round tension at which no shear strength is left.
  double apex() const { return tan_friction > 0 ? cohesion / tan_friction : std::numeric_limits<double>::infinity(); }
};

/// A strength as the case file gives it, with angles in degrees.
struct GivenStrength {
  double cohesion = 0;
  double friction = 0;
  double dilation = 0;
  std::optional<double> tension;
  /// Cohesion gained per plastic strain.
  double hardening = 0;
  std::optional<double> residual_cohesion, residual_friction;
  /// The plastic strain at which the residual values are reached; 0 without softening.
  double residual_strain = 0;

  void declare_cohesion(Keys& keys);
  /// Cohesion, friction, dilation, tension and residual.
  void declare_frictional(Keys& keys);
};

/// Principal stresses, and their derivatives (by rows) with respect to the trial ones.
struct PrincipalStress {
  Vec3 values;
  Tensor slopes;
};

/// The shape of a yield surface, in principal stresses that fall from the first to the third. Each registers by name.
class StrengthLaw {
 public:
  virtual ~StrengthLaw() = default;

  virtual void declare(Keys& keys, GivenStrength& given) = 0;
  /// The yield function in shear (Pa): negative inside, and linear along any ray from an all-round pressure.
  virtual double excess(const Vec3& stress, const Coulomb& strength) const = 0;
  /// For a trial stress outside the surface or the tension cut-off.
  virtual PrincipalStress returned(const Vec3& trial, const Elasticity& elasticity, const Coulomb& strength) const = 0;
};

}  // namespace talus
