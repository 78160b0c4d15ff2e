#include "physics/pressure_update.hpp"

#include <algorithm>

namespace talus {

double restrained_change(const Retention& retention, double pressure, double change) {
  if (retention.is_always_saturated() || std::min(pressure, pressure + change) >= 0) return change;
  if (change > 0) {
    const Dual<1> conductivity = retention.at(pressure).conductivity;
    const double growth = conductivity.slope[0] / conductivity.value;
    return growth > 0 ? std::log1p(growth * change) / growth : change;
  }
  return std::max(change, -(std::max(pressure, 0.0) + 5e3 + 0.7 * std::max(-pressure, 0.0)));
}

}  // namespace talus
