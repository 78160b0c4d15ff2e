#include "talus/model/boundary_condition.hpp"

namespace talus {
namespace {

class Reservoir : public BoundaryCondition {
 public:
  void declare(Keys& keys, ValueReader& values) override {
    values.declare(keys, "reservoir", level_, units::metre,
                   "A level. Below it act the water's head and weight; above it is a seepage face, with any rain");
  }

  Effects effects() const override { return {.loads = true, .wets = true}; }

  Vec3 traction(const SurfacePoint& point) const override { return -pressure_at(point).value_or(0) * point.normal; }

  WaterSupply water(const SurfacePoint& point) const override {
    return {.pore_pressure = pressure_at(point), .seepage_pressure = 0};
  }

  std::optional<Value> water_level() const override { return level_; }

 private:
  /// Empty above the water.
  std::optional<double> pressure_at(const SurfacePoint& point) const {
    if (!level_) return {};
    const double level = level_->at(point.position, point.step);
    if (point.position[point.surroundings.up()] >= level) return {};
    return point.surroundings.hydrostatic(level, point.position);
  }

  std::optional<Value> level_;
};

const bool registered = Registry<BoundaryCondition>::add<Reservoir>("reservoir", "Free water against the ground");

}  // namespace
}  // namespace talus
