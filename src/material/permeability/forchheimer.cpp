#include "material/permeability_law.hpp"

namespace talus {
namespace {

class Forchheimer : public PermeabilityLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("coefficient", coefficient_, units::per_metre, "Of inertia").at_least(0).fallback("");
    keys.quantity("grain_size", grain_size_, units::metre,
                  "In place of `coefficient`, which is then Ergun's: 1.75 (1 - n) / (n^3 grain_size)")
        .above(0);
    keys.exclusive({"coefficient", "grain_size"}, true);
  }

  void resolve(const Entry& table, double porosity) override {
    if (grain_size_)
      coefficient_ = 1.75 * (1 - checked_porosity(table, porosity)) / (std::pow(porosity, 3) * *grain_size_);
  }

  Needs needs() const override { return {.flow = true, .inertia = true}; }

  Response at(const Ground& ground) const override {
    return {2 / (1 + pow(1 + 4 * coefficient_ * ground.inertia, 0.5))};
  }

 private:
  double coefficient_ = 0;
  std::optional<double> grain_size_;
};

const bool registered =
    Registry<PermeabilityLaw>::add<Forchheimer>("forchheimer",
                                                "Inertia adds the coefficient times the density and the squared flux "
                                                "to the gradient of pressure. For rubble and gravel");

}  // namespace
}  // namespace talus
