#include "space/overburden.hpp"

namespace talus {

double vertical_effective_stress(const Painting& painting, const Vec3& point, const Material& material) {
  const Case& model = painting.model();
  const int up = model.surroundings.up();
  const auto pressure_at = [&](double height) {
    Vec3 position = point;
    position[up] = height;
    return model.initial.pressure_at(position + painting.origin(), model.surroundings);
  };
  const auto layers = painting.layers_above(point, model.standing);
  double total = std::max(pressure_at(layers.empty() ? point[up] : layers.back().top), 0.0);
  for (const auto& [bottom, top, region] : layers) {
    const Material& above = model.material_of(region);
    const int samples = above.pore_water_density > 0 && !above.retention.is_always_saturated() ? 32 : 1;
    double density = above.base_density;
    for (int i = 0; i < samples && above.pore_water_density > 0; ++i) {
      const double pressure = pressure_at(std::lerp(bottom, top, (i + 0.5) / samples));
      density += above.pore_water_density * above.retention.at(pressure).saturation.value / samples;
    }
    total += density * model.surroundings.gravity * (top - bottom);
  }
  const double pressure = pressure_at(point[up]);
  return material.biot * material.retention.at(pressure).saturation.value * pressure - total;
}

}  // namespace talus
