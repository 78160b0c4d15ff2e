#pragma once

#include <memory>

#include "talus/material/fluid.hpp"
#include "talus/material/retention_law.hpp"

namespace talus {

/// Saturation and relative conductivity, each with its derivative with respect to the pore pressure.
struct Wetness {
  Dual<1> saturation = 1;
  Dual<1> conductivity = 1;
};

/// A material's retention law as a function of pore pressure. Without a law, the ground is always saturated.
class Retention {
 public:
  /// Pa. Up to this suction the curves are straight lines, since Mualem's is vertical at saturation for most soils.
  static constexpr double straight_suction = 10;
  /// Keeps the pressure of dry ground determined.
  static constexpr double least_conductivity = 1e-12;
  /// The same for the pressure of gas in saturated ground.
  static constexpr double least_gas_conductivity = 1e-6;

  static Retention read(const Entry& table, const Fluid& fluid);
  static std::vector<KeySet> describe();

  bool is_always_saturated() const { return law_ == nullptr; }
  /// With gas, both take the pore pressure less the gas's.
  Wetness at(double pore_pressure) const;
  Dual<1> gas_conductivity(double pore_pressure) const;

 private:
  std::shared_ptr<const RetentionLaw> law_;
  double residual_ = 0;
  double unit_weight_ = 0;
};

}  // namespace talus
