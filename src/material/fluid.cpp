#include "talus/material/fluid.hpp"

namespace talus {

void Fluid::declare(Keys& keys) {
  keys.quantity("density", density, units::density, "Converts heads and conductivities, with g = 9.81 m/s2").above(0);
  keys.quantity("viscosity", viscosity, units::viscosity, "Converts permeabilities").above(0);
  keys.quantity("bulk_modulus", bulk_modulus, units::pascal, "`inf` makes the fluid incompressible")
      .above(0)
      .may_be_infinite();
  keys.reserve({"heat_capacity", "thermal_conductivity", "expansion"});
}

}  // namespace talus
