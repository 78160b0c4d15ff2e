#pragma once

#include <string>

#include "material/elasticity.hpp"
#include "material/leaching.hpp"
#include "material/retention.hpp"
#include "material/solute.hpp"
#include "material/strength.hpp"
#include "material/thermal.hpp"

namespace talus {

class PermeabilityLaw;

/// What the model asks of its materials.
struct MaterialNeeds {
  int dimension = 3;
  bool stiffness = false;
  bool weight = false;
  bool flow = false;
  Fluid fluid{};
  bool heat = false;
  bool solute = false;
  bool gas = false;
};

/// Soil or rock, in SI.
struct Material {
  std::string name;
  Elasticity elasticity;
  Strength strength;
  /// Its stiffness after submergence, over that before.
  double wet_stiffness = 1;
  /// Pa m^0.5. Without one, no crack grows in it.
  std::optional<double> toughness;
  double porosity = 0;
  double biot = 1;
  /// False where the conductivity is given as 0.
  bool has_pore_water = true;
  /// 1/M (1/Pa): the water stored per unit of pore pressure at constant strain.
  double storage = 0;
  /// Permeability over viscosity (m2 / (Pa s)), when saturated.
  Tensor mobility;
  /// The largest principal value of `mobility`.
  double greatest_mobility = 0;
  /// Their factors on it multiply.
  std::vector<std::shared_ptr<const PermeabilityLaw>> permeability_laws;
  Retention retention;
  /// The bulk density (kg/m3) is base_density + saturation * pore_water_density.
  double base_density = 0;
  double pore_water_density = 0;
  Thermal thermal;
  /// The water that a kelvin of warming expels from saturated ground at constant strain, per volume.
  double expelled_by_warming = 0;
  Solute solute;
  bool has_vapour = false;
  /// Linear strain per rise of saturation.
  double swelling = 0;
  Leaching leaching;

  bool is_inelastic() const { return strength.exists() || wet_stiffness != 1 || leaching.exists(); }
  double stiffness_share(const Weakening& weakening) const {
    return (weakening.is_wet ? wet_stiffness : 1) * weakening.stiffness;
  }

  static Material read(const Entry& table, const MaterialNeeds& needs);
  static std::vector<KeyInfo> describe();
};

}  // namespace talus
