#include "talus/material/retention_law.hpp"

namespace talus {
namespace {

class BrooksCorey : public RetentionLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("air_entry", air_entry_, units::pascal, "The suction at which air enters").above(0).required();
    keys.quantity("index", index_, units::one, "Of the pore sizes' distribution").above(0).required();
  }

  Response at(const Suction& suction) const override {
    if (suction.pressure.value <= air_entry_) return {1, 1};
    const Number ratio = air_entry_ / suction.pressure;
    return {pow(ratio, index_), pow(ratio, 3 * index_ + 2)};
  }

 private:
  double air_entry_ = 0;
  double index_ = 0;
};

const bool registered = Registry<RetentionLaw>::add<BrooksCorey>(
    "brooks_corey", "Se = (air_entry / suction)^index past the air entry; relative conductivity Se^(3 + 2 / index)");

}  // namespace
}  // namespace talus
