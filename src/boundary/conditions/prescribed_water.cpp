#include "talus/model/boundary_condition.hpp"

namespace talus {
namespace {

class PrescribedWater : public BoundaryCondition {
 public:
  void declare(Keys& keys, ValueReader& values) override {
    values.declare(keys, "pore_pressure", pressure_, units::pascal, "Prescribed; it puts no load on the surface");
    values.declare(keys, "head", head_, units::metre, "Prescribed total head, in place of `pore_pressure`");
    values.declare(keys, "inflow", inflow_, units::speed, "Flux into the model, per true area");
    keys.flag("seepage_face", seeps_, "Water may leave at zero pressure, and never enters");
    keys.exclusive({"pore_pressure", "head"}, false);
  }

  Effects effects() const override { return {.wets = true}; }

  WaterSupply water(const SurfacePoint& point) const override {
    WaterSupply supply;
    if (pressure_) supply.pore_pressure = pressure_->at(point.position, point.step);
    if (head_)
      supply.pore_pressure =
          point.surroundings.pressure_from_head(head_->at(point.position, point.step), point.position);
    if (inflow_) supply.inflow = inflow_->rate(point.position, point.step);
    if (seeps_) supply.seepage_pressure = 0;
    return supply;
  }

 private:
  std::optional<Value> pressure_;
  std::optional<Value> head_;
  std::optional<Value> inflow_;
  bool seeps_ = false;
};

const bool registered =
    Registry<BoundaryCondition>::add<PrescribedWater>("prescribed_water", "Pressures, fluxes and seepage faces");

}  // namespace
}  // namespace talus
