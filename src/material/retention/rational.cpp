#include "talus/material/retention_law.hpp"

namespace talus {
namespace {

struct Curve {
  double a = 0;
  double b = 0;
  double c = 0;

  void read(const Entry& entry) {
    const auto& items = entry.list_of(3, "numbers: a, b and c");
    a = items[0].quantity(units::one);
    b = items[1].quantity(units::per_pascal);
    c = items[2].quantity(units::one);
    if (a <= 0 || b <= 0 || c <= 0) entry.fail("the curve does not fall with suction", "Make a, b and c positive");
  }

  RetentionLaw::Number at(const RetentionLaw::Number& suction) const { return a / (a + pow(b * suction, c)); }
};

class Rational : public RetentionLaw {
 public:
  void declare(Keys& keys) override {
    const Form form{"[a, b in 1/Pa, c]", forms::list_of(forms::quantity(units::one)).schema};
    keys.custom("saturation", form, "The curve of Se", [this](const Entry& entry) { saturation_.read(entry); })
        .required();
    keys.custom("conductivity", form, "The curve of the relative conductivity",
                [this](const Entry& entry) { conductivity_.read(entry); })
        .required();
  }

  Response at(const Suction& suction) const override {
    return {saturation_.at(suction.pressure), conductivity_.at(suction.pressure)};
  }

 private:
  Curve saturation_;
  Curve conductivity_;
};

const bool registered = Registry<RetentionLaw>::add<Rational>("rational", "Each curve is a / (a + (b suction)^c)");

}  // namespace
}  // namespace talus
