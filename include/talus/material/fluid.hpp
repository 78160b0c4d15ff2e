#pragma once

#include "talus/base/keys.hpp"

namespace talus {

/// The pore fluid: water unless changed.
struct Fluid {
  double density = 1000;
  double viscosity = 1e-3;
  double bulk_modulus = 2.2e9;

  /// Pressure per metre of head (Pa/m), whatever the model's gravity.
  double unit_weight() const { return density * standard_gravity; }

  void declare(Keys& keys);
};

}  // namespace talus
