#include "material/permeability_law.hpp"

namespace talus {
namespace {

/// Of the pores as given. The formula would close them all, and then turn negative.
constexpr double least_pores = 1e-3;

class KozenyCarman : public PermeabilityLaw {
 public:
  void declare(Keys& /*keys*/) override {}
  void resolve(const Entry& table, double porosity) override { porosity_ = checked_porosity(table, porosity); }
  Needs needs() const override { return {.skeleton = true}; }

  /// The grains keep their volume, so (1 - n0) / (1 - n) is 1 + e.
  Response at(const Ground& ground) const override {
    const Number strain = max(ground.volume_strain, (least_pores - 1) * porosity_);
    return {pow(1 + 1 / porosity_ * strain, 3) / (1 + strain)};
  }

 private:
  double porosity_ = 0;
};

const bool registered = Registry<PermeabilityLaw>::add<KozenyCarman>(
    "kozeny_carman",
    "(n / n0)^3 ((1 - n0) / (1 - n))^2, with n0 the `porosity` and n = (n0 + e) / (1 + e) at the volume strain e");

}  // namespace
}  // namespace talus
