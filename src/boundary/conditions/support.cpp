#include "talus/model/boundary_condition.hpp"

namespace talus {
namespace {

class Support : public BoundaryCondition {
 public:
  void declare(Keys& keys, ValueReader& values) override {
    keys.choice("support", kind_, {{"fixed", Kind::fixed}, {"roller", Kind::roller}},
                "A roller holds along the normal only");
    values.declare(keys, "ux", displacement_[0], units::metre, "Prescribed displacement along x");
    values.declare(keys, "uy", displacement_[1], units::metre, "Along y");
    values.declare(keys, "uz", displacement_[2], units::metre, "Along z, in 3D");
    keys.check([dimension = values.dimension()](const Entry& table) {
      if (dimension == 2 && table.find("uz") != nullptr)
        table.find("uz")->fail("a 2D model has no z", "Use uy, which points up");
    });
  }

  Effects effects() const override { return {.holds = true}; }

  std::vector<Hold> holds(const SurfacePoint& point) const override {
    std::vector<Hold> holds;
    for (int axis = 0; axis < point.surroundings.dimension; ++axis) {
      if (kind_ == Kind::fixed) holds.push_back({Vec3::axis(axis), 0});
      if (const auto& value = displacement_[axis])
        holds.push_back({Vec3::axis(axis), value->at(point.position, point.step)});
    }
    if (kind_ == Kind::roller) holds.push_back({point.normal, 0});
    return holds;
  }

 private:
  enum class Kind { none, fixed, roller };

  Kind kind_ = Kind::none;
  std::array<std::optional<Value>, 3> displacement_;
};

const bool registered = Registry<BoundaryCondition>::add<Support>("support", "Supports and prescribed displacements");

}  // namespace
}  // namespace talus
