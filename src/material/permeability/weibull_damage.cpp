#include "base/angles.hpp"
#include "material/permeability_law.hpp"

namespace talus {
namespace {

class WeibullDamage : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("scale", scale_, units::pascal, "The F at which 63 % of the rock is damaged").above(0).required();
    keys.quantity("shape", shape_, units::one, "Weibull's modulus: the higher, the more sudden")
        .at_least(1)
        .at_most(100)
        .required();
    keys.quantity("friction", friction_, units::degree,
                  "By which confinement holds damage back; if negative, adds to it")
        .above(-90)
        .below(90);
    keys.quantity("linear", linear_, units::one, "Negative where the first damage closes pores");
    keys.quantity("quadratic", quadratic_, units::one, "Full damage gives exp(linear + quadratic)");
  }

  void resolve(const Entry& /*table*/, double /*porosity*/) override {
    const double sine = std::sin(radians_of(friction_));
    per_mean_ = 3 * sine / std::sqrt(9 + 3 * sine * sine);
  }

  Needs needs() const override { return {.skeleton = true, .memory = "damage"}; }

  Response at(const Ground& ground) const override {
    // Beyond it, nothing is left intact to the last digit.
    constexpr double greatest_load = 40;
    const Number load = 1 / scale_ * (ground.elastic_shear + per_mean_ * ground.elastic_mean);
    const Number reached = load.value <= 0 ? 0 : load.value > greatest_load ? 1 : -expm1(-pow(load, shape_));
    const Number damage = max(ground.memory, reached);
    return {bounded_exp(damage * (linear_ + quadratic_ * damage)), damage.value};
  }

 private:
  double scale_ = 0;
  double shape_ = 0;
  double friction_ = 0;
  double linear_ = 0;
  double quadratic_ = 0;
  double per_mean_ = 0;
};

const bool registered = Registry<PermeabilityLaw>::add<WeibullDamage>(
    "weibull_damage",
    "exp(linear D + quadratic D^2). The damage D is the greatest that 1 - exp(-(F / scale)^shape) has been, with F = "
    "sqrt(J2) + I1 sin(friction) / sqrt(9 + 3 sin(friction)^2) of the elastic stress");

}  // namespace
}  // namespace talus
