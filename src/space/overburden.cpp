#include "space/overburden.hpp"

#include "model/material_lattice.hpp"

namespace talus {

double vertical_effective_stress(const Painting& painting, const Vec3& point, int region) {
  const Case& model = painting.model();
  const int up = model.surroundings.up();
  const auto position_at = [&](double height) {
    Vec3 local = point;
    local[up] = height;
    return local + painting.origin();
  };
  const auto initial = [&](Substance substance, double height, int in_region) {
    return model.initial.value_at(substance, position_at(height), in_region, model.surroundings);
  };
  const auto above_gas = [&](double height, int in_region) {
    return initial(Substance::water, height, in_region) - initial(Substance::gas, height, in_region);
  };
  const auto layers = painting.layers_above(point, model.standing);
  double total = std::max(layers.empty() ? initial(Substance::water, point[up], region)
                                         : initial(Substance::water, layers.back().top, layers.back().region),
                          0.0);
  for (const auto& [bottom, top, layer] : layers) {
    const Material& given = model.material_of(layer);
    const bool dries = given.pore_water_density > 0 && !given.retention.is_always_saturated();
    const int samples = std::max(dries ? 32 : 1, parts_for_weight(model, layer, top - bottom));
    double density = 0;
    for (int i = 0; i < samples; ++i) {
      const double height = std::lerp(bottom, top, (i + 0.5) / samples);
      const double pressure = dries ? above_gas(height, layer) : 0;
      visit_material(model, layer, position_at(height), [&](double share, const Material& above) {
        density +=
            share * (above.base_density + above.pore_water_density * above.retention.at(pressure).saturation.value);
      });
    }
    total += density / samples * model.surroundings.gravity * (top - bottom);
  }
  const double pressure = above_gas(point[up], region);
  const double gas_pressure = initial(Substance::gas, point[up], region);
  double pore_stress = 0;
  visit_material(model, region, position_at(point[up]), [&](double share, const Material& material) {
    pore_stress += share * material.biot * (gas_pressure + material.retention.at(pressure).saturation.value * pressure);
  });
  return pore_stress - total;
}

}  // namespace talus
