#include "material/permeability_law.hpp"

namespace talus {
namespace {

class ExponentialPermeability : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("per_stress", per_stress_, units::per_pascal, "Positive where compression closes the pores");
    keys.quantity("per_kelvin", per_kelvin_, units::per_kelvin, "Negative where warming closes the pores");
    keys.quantity("temperature", temperature_, units::celsius, "At which the permeability is as given").above(-273.15);
  }

  Needs needs() const override { return {.skeleton = per_stress_ != 0}; }

  Response at(const Ground& ground) const override {
    return {bounded_exp(per_stress_ * ground.mean_stress + per_kelvin_ * (ground.temperature - temperature_))};
  }

 private:
  double per_stress_ = 0;
  double per_kelvin_ = 0;
  double temperature_ = 20;
};

const bool registered = Registry<PermeabilityLaw>::add<ExponentialPermeability>(
    "exponential",
    "exp(per_stress s + per_kelvin (T - temperature)), with s the mean effective stress, positive in tension");

}  // namespace
}  // namespace talus
