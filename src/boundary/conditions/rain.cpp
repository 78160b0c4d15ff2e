#include "talus/model/boundary_condition.hpp"

namespace talus {
namespace {

class Rain : public BoundaryCondition {
 public:
  void declare(Keys& keys, ValueReader& values) override {
    values.declare(keys, "rain", rain_, units::speed,
                   "Per horizontal area. What the ground cannot take runs off, and springs may seep");
    keys.quantity("ponding", ponding_, units::metre, "The depth of water at which rain starts to run off").at_least(0);
    keys.check([](const Entry& table) {
      const Entry* ponding = table.find("ponding");
      if (ponding != nullptr && table.find("rain") == nullptr) ponding->fail("it belongs with `rain`", "Move it there");
    });
  }

  Effects effects() const override { return {.wets = true}; }

  WaterSupply water(const SurfacePoint& point) const override {
    const double skyward = point.normal[point.surroundings.up()];
    if (!rain_ || skyward < 1e-9) return {.seepage_pressure = 0};
    return {.seepage_pressure = ponding_ * point.surroundings.fluid.unit_weight(),
            .rain = skyward * rain_->rate(point.position, point.step)};
  }

  std::optional<Value> rain() const override { return rain_; }

 private:
  std::optional<Value> rain_;
  double ponding_ = 0;
};

const bool registered = Registry<BoundaryCondition>::add<Rain>("rain", "Rain with ponding and runoff");

}  // namespace
}  // namespace talus
