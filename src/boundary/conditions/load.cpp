#include "talus/model/boundary_condition.hpp"

namespace talus {
namespace {

class Load : public BoundaryCondition {
 public:
  void declare(Keys& keys, ValueReader& values) override {
    values.declare(keys, "load", push_, units::pascal, "Total pressure on the surface, positive inwards");
    keys.custom("traction", forms::list_of(ValueReader::form(units::pascal)), "Total traction, one value per axis",
                [this, &values](const Entry& entry) { traction_ = values.read_vector(entry, units::pascal); });
  }

  Effects effects() const override { return {.loads = true}; }

  Vec3 traction(const SurfacePoint& point) const override {
    Vec3 total = push_ ? -push_->at(point.position, point.step) * point.normal : Vec3{};
    for (int axis = 0; axis < std::ssize(traction_); ++axis)
      total[axis] += traction_[axis].at(point.position, point.step);
    return total;
  }

 private:
  std::optional<Value> push_;
  std::vector<Value> traction_;
};

const bool registered = Registry<BoundaryCondition>::add<Load>("load", "Loads on the surface");

}  // namespace
}  // namespace talus
