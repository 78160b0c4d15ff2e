#pragma once

#include <optional>
#include <string>

#include "material/material.hpp"

namespace talus {

class ApertureLaw;

/// What a fracture is like: its filling and its walls, in SI.
struct Joint {
  /// The mechanical aperture times (compression - limit_stress) stays as it is at `stress`.
  struct Bandis {
    double aperture = 0;
    double stress = 0;
    double limit_stress = 0;

    /// The curve has a pole at the limit. Below this compression, at ten times the aperture, the joint is rigid.
    double least_stress() const { return limit_stress + 0.1 * (stress - limit_stress); }
  };

  std::string name;
  /// Hydraulic, at no jump.
  double aperture = 0;
  std::optional<double> residual_aperture;
  double roughness = 1;
  /// In place of that, with the mean distance of the walls at no jump.
  std::shared_ptr<const ApertureLaw> aperture_law;
  double mean_aperture = 0;
  /// Permeability over viscosity (m2 / (Pa s)). Along it, the cubic law holds without one; across it, nothing resists.
  std::optional<double> mobility;
  std::optional<double> cross_mobility;
  double viscosity = 0;
  double porosity = 1;
  double forchheimer = 0;
  Solute solute{.diffusion = 1e-9};

  double cohesion = 0;
  /// At most the apex of Coulomb's line.
  double tension = 0;
  double tan_friction = 0;
  double tan_dilation = 0;
  /// m/Pa; 0 if rigid.
  double normal_compliance = 0;
  double shear_compliance = 0;
  std::optional<Bandis> bandis;

  /// The least to which a fracture of this aperture closes.
  double least_aperture(double unloaded) const {
    return std::min(residual_aperture.value_or(unloaded / 100), unloaded);
  }

  template <class Number>
  Number mobility_at(const Number& width) const {
    return mobility ? Number(*mobility) : 1 / (12 * viscosity) * width * width;
  }

  /// What an opening adds to the hydraulic aperture, with its slope.
  Dual<1> widening(double opening) const;
  /// The opening of a closed joint, but for a constant, with its slope against the effective compression.
  Dual<1> opening_at(double compression) const;

  static Joint read(const Entry& table, const MaterialNeeds& needs);
  static std::vector<KeyInfo> describe();
};

}  // namespace talus
