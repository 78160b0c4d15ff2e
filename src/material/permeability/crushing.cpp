#include "material/permeability_law.hpp"

namespace talus {
namespace {

class Crushing : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("residual_porosity", residual_, units::one, "That no load takes away")
        .at_least(0)
        .below(1)
        .required();
    keys.quantity("stress", stress_, units::pascal, "The compression that takes 63 % of the rest").above(0).required();
    keys.quantity("per_porosity", per_porosity_, units::one, "The slope of the permeability's logarithm")
        .above(0)
        .required();
  }

  void resolve(const Entry& table, double porosity) override {
    porosity_ = checked_porosity(table, porosity);
    if (residual_ > porosity)
      table.find("residual_porosity")->fail("it is above the material's porosity", "Give at most that");
  }

  Needs needs() const override { return {.skeleton = true, .memory = "greatest_compression"}; }

  Response at(const Ground& ground) const override {
    const Number greatest = max(ground.memory, ground.compression);
    return {bounded_exp(per_porosity_ * (porosity_ - residual_) * expm1(-1 / stress_ * greatest)), greatest.value};
  }

 private:
  double residual_ = 0;
  double stress_ = 0;
  double per_porosity_ = 0;
  double porosity_ = 0;
};

const bool registered = Registry<PermeabilityLaw>::add<Crushing>(
    "crushing",
    "exp(per_porosity (n - n0)), where n falls from the `porosity` n0 to residual_porosity as exp(-c / stress), with c "
    "the greatest compression so far. For rubble");

}  // namespace
}  // namespace talus
