#include "physics/pores.hpp"

#include "material/water.hpp"

namespace talus {
namespace {

/// From a slope against the pore pressure to one against what `excess` follows.
Dual<1> following(const Dual<1>& excess, const Dual<1>& law) { return excess.chain(law.value, law.slope[0]); }

Pore bare_pore(const Fluid& fluid, const Unknowns& unknowns, bool on_fractures, int node,
               std::optional<Substance> varied) {
  const auto value = [&](Substance substance) {
    return Dual<1>::of(0, unknowns[field_of(substance, on_fractures)][node], substance == varied ? 1 : 0);
  };
  Pore pore;
  pore.water.pressure = value(Substance::water);
  if (!on_fractures) pore.gas.pressure = value(Substance::gas);
  pore.temperature = value(Substance::heat);
  pore.concentration = value(Substance::solute);
  pore.fluidity = fluidity(fluid, pore.temperature);
  pore.water.density = relative_density(fluid, pore.temperature, pore.concentration);
  return pore;
}

void fill_ground(const Case& model, const Material& material, double unexpanded, Pore& pore) {
  const Fluid& fluid = model.surroundings.fluid;
  const Dual<1> excess = -pore.suction();
  const Wetness wetness = material.retention.at(excess.value);
  pore.saturation = following(excess, wetness.saturation);
  pore.water.mobility = following(excess, wetness.conductivity) * pore.fluidity;
  pore.expansion = 3 * material.elasticity.bulk() *
                       (material.thermal.expansion * pore.temperature + material.swelling * pore.saturation) -
                   unexpanded;
  pore.push = material.biot * (pore.gas.pressure + pore.saturation * excess) + pore.expansion;
  if (model.gas) {
    pore.gas.mobility = mobility_in(model, material, Substance::gas, pore);
    pore.gas.density = 1 / fluid.density * model.pore_gas.density(pore.gas.pressure, pore.temperature);
  }
  if (!material.has_vapour || !model.flow) return;
  pore.vapour = vapour_content(pore_humidity(fluid, -excess, pore.temperature, pore.concentration), pore.temperature);
  pore.vapour_diffusivity = vapour_diffusivity(material.porosity * (1 - pore.saturation), pore.temperature);
}

}  // namespace

Pores::Pores(const Space& space, const Unknowns& unknowns, const NodalValues& unexpanded,
             std::optional<Substance> varied)
    : varied_(varied.value_or(Substance::water)) {
  const Case& model = space.model();
  const Fluid& fluid = model.surroundings.fluid;
  const bool feels_heat = fluid.density_follows_temperature || fluid.viscosity_follows_temperature;
  moves_water_ = PerSubstance<bool>{{true, true, feels_heat, fluid.solute_density != 0}}[varied_];
  pores_.reserve(unknowns[Field::pressure].size() + unknowns[Field::fracture_pressure].size());
  for (int node = 0; node < space.nodes(Field::pressure).local(); ++node) {
    fill_ground(model, material_at(space, node), unexpanded[node],
                pores_.emplace_back(bare_pore(fluid, unknowns, false, node, varied)));
  }
  for (int node = 0; node < space.nodes(Field::fracture_pressure).local(); ++node) {
    Pore& pore = pores_.emplace_back(bare_pore(fluid, unknowns, true, node, varied));
    const Wetness wetness = space.fractures().retention_at(node).at(pore.water.pressure.value);
    pore.saturation = following(pore.water.pressure, wetness.saturation);
    pore.water.mobility = following(pore.water.pressure, wetness.conductivity);
  }
}

void Pores::set_permeabilities(Substance fluid, std::vector<Dual<4>> factors) {
  permeabilities_[fluid == Substance::gas ? 1 : 0] = std::move(factors);
}

const Material& material_at(const Space& space, int pressure_node) {
  if (const Material* own = space.local_materials().of_node(pressure_node)) return *own;
  return space.material_of(space.nodes(Field::pressure).element_at(pressure_node));
}

Dual<1> mobility_in(const Case& model, const Material& material, Substance substance, const Pore& pore) {
  const Dual<1> excess = -pore.suction();
  if (substance == Substance::water)
    return following(excess, material.retention.at(excess.value).conductivity) * pore.fluidity;
  return model.surroundings.fluid.viscosity / model.pore_gas.viscosity *
         following(excess, material.retention.gas_conductivity(excess.value));
}

}  // namespace talus
