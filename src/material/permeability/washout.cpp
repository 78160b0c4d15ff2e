#include "material/permeability_law.hpp"

namespace talus {
namespace {

class Washout : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("fines", fines_, units::one, "The share of the ground's volume that water can carry off")
        .above(0)
        .required();
    keys.quantity("rate", rate_, units::per_second, "Of their loss, for each unit of gradient over the critical one")
        .above(0)
        .required();
    keys.quantity("critical_gradient", critical_, units::one, "Below it the fines stay").at_least(0);
    keys.quantity("growth", growth_, units::one, "With 0, the rate is linear in the gradient").at_least(0);
    keys.quantity("exponent", exponent_, units::one, "Of the porosity").above(0).at_most(30);
  }

  void resolve(const Entry& table, double porosity) override {
    porosity_ = checked_porosity(table, porosity);
    if (fines_ >= 1 - porosity) table.find("fines")->fail("they are all of the solid", "Give less than 1 - porosity");
  }

  Needs needs() const override { return {.flow = true, .memory = "fines_lost"}; }

  /// The gradient at the step's end acts all through the step, so any step leaves between none and all of the fines.
  Response at(const Ground& ground) const override {
    const Number excess = max(0, ground.gradient - critical_);
    const Number exponent = -max(-growth_ * excess, -greatest_exponent);
    const Number drive = growth_ > 0 ? 1 / growth_ * expm1(exponent) : excess;
    const Number lost = ground.memory - (1 - ground.memory) * expm1(-rate_ * ground.step * drive);
    return {pow(1 + fines_ / porosity_ * lost, exponent_), lost.value};
  }

 private:
  double fines_ = 0;
  double rate_ = 0;
  double critical_ = 0;
  double growth_ = 0;
  double exponent_ = 3;
  double porosity_ = 0;
};

const bool registered = Registry<PermeabilityLaw>::add<Washout>(
    "washout",
    "(n / n0)^exponent, where n is the `porosity` n0 plus the fines that are lost. At a hydraulic gradient of x over "
    "the critical one, those that are left go at the relative rate of rate (exp(growth x) - 1) / growth");

}  // namespace
}  // namespace talus
