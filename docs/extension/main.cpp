// Runs a case with a retention law and a boundary condition of its own.

#include <iostream>
#include <talus/analysis/run.hpp>
#include <talus/material/retention_law.hpp>
#include <talus/model/boundary_condition.hpp>

namespace {

/// retention = { model = "hyperbolic", half = "20 kPa" }
class Hyperbolic : public talus::RetentionLaw {
 public:
  void declare(talus::Keys& keys) override {
    keys.quantity("half", half_, talus::units::pascal, "The suction that leaves half of the water").above(0).required();
  }

  // Numbers carry their derivatives, so none are written by hand.
  Response at(const Suction& suction) const override {
    const Number saturation = half_ / (half_ + suction.pressure);
    return {saturation, pow(saturation, 3)};
  }

 private:
  double half_ = 0;
};

/// snow = "0.8 m": its weight, per horizontal area.
class Snow : public talus::BoundaryCondition {
 public:
  void declare(talus::Keys& keys, talus::ValueReader& values) override {
    values.declare(keys, "snow", depth_, talus::units::metre, "The depth of settled snow");
  }

  Effects effects() const override { return {.loads = true}; }

  talus::Vec3 traction(const talus::SurfacePoint& point) const override {
    constexpr double density = 300;
    const int up = point.surroundings.up();
    const double weight = density * point.surroundings.gravity * depth_.value_or(0).at(point.position, point.step);
    return -weight * std::max(point.normal[up], 0.0) * talus::Vec3::axis(up);
  }

 private:
  std::optional<talus::Value> depth_;
};

}  // namespace

int main(int count, char** arguments) {
  if (count != 2) {
    std::cerr << "usage: my_talus CASE\n";
    return static_cast<int>(talus::ExitStatus::bad_input);
  }
  talus::Registry<talus::RetentionLaw>::add<Hyperbolic>("hyperbolic",
                                                        "Se = half / (half + suction); conductivity Se^3");
  talus::Registry<talus::BoundaryCondition>::add<Snow>("snow", "The weight of snow");
  const talus::Environment environment;
  return static_cast<int>(talus::run({.case_file = arguments[1]}));
}
