#include "material/permeability_law.hpp"

namespace talus {
namespace {

class Microcracks : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("porosity", porosity_, units::one, "n0, of the cracks that conduct")
        .above(0)
        .below(1)
        .fallback("the material's");
    keys.quantity("per_stress", per_stress_, units::per_pascal, "The room that the grains give up under compression")
        .at_least(0);
    keys.quantity("closure", closure_, units::per_kelvin, "The room that the grains take up as they warm");
    keys.quantity("temperature", temperature_, units::celsius, "At which the permeability is as given").above(-273.15);
    keys.quantity("residual", residual_, units::one, "The share of n0 that never closes").above(0).at_most(1);
  }

  void resolve(const Entry& table, double porosity) override {
    if (porosity_ == 0) porosity_ = checked_porosity(table, porosity);
  }

  Needs needs() const override { return {.skeleton = true}; }

  Response at(const Ground& ground) const override {
    const Number opened =
        ground.volume_strain - per_stress_ * ground.mean_stress - closure_ * (ground.temperature - temperature_);
    return {pow(max(1 + 1 / porosity_ * opened, residual_), 3)};
  }

 private:
  double porosity_ = 0;
  double per_stress_ = 0;
  double closure_ = 0;
  double temperature_ = 20;
  double residual_ = 0.05;
};

const bool registered = Registry<PermeabilityLaw>::add<Microcracks>(
    "microcracks",
    "(n / n0)^3, with n = n0 + e - per_stress s - closure (T - temperature) at the volume strain e and the mean "
    "effective stress s. For tight rock in which no new cracks form");

}  // namespace
}  // namespace talus
