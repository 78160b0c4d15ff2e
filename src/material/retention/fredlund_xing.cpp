#include <algorithm>
#include <numbers>

#include "talus/material/retention_law.hpp"

namespace talus {
namespace {

class FredlundXing : public RetentionLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("a", a_, units::pascal, "A suction a little above the air entry").above(0).required();
    keys.quantity("b", b_, units::one, "The steepness of the curve").above(0).at_most(20).required();
    keys.quantity("c", c_, units::one, "Larger for less water at high suction").above(0).required();
    keys.quantity("residual_suction", residual_suction_, units::pascal, "Where the curve flattens").above(0).required();
    keys.check([this](const Entry&) { tabulate(); });
  }

  Response at(const Suction& suction) const override {
    if (suction.pressure.value >= driest) return {0, 0};
    const Number saturation = saturation_at(suction.pressure);
    const Number position = max(log(suction.pressure / wettest) / log_step(), 0);
    const int below = std::min(static_cast<int>(position.value), intervals - 1);
    const Number log_share = log_share_[below] + (position - below) * (log_share_[below + 1] - log_share_[below]);
    return {saturation, pow(saturation, 0.5) * exp(2 * log_share)};
  }

 private:
  /// Pa. Mualem's integral has no limit at zero suction, so it starts at about 1 mm of head.
  static constexpr double wettest = 10;
  static constexpr double driest = 1e9;
  static constexpr int intervals = 4000;

  static double log_step() { return std::log(driest / wettest) / intervals; }

  Number saturation_at(const Number& suction) const {
    const Number correction = 1 - log1p(suction / residual_suction_) / std::log1p(driest / residual_suction_);
    return correction * pow(log(std::numbers::e + pow(suction / a_, b_)), -c_);
  }

  /// The integral of dSe / suction from the dry end, as a share of the whole.
  void tabulate() {
    std::vector<double> integral(intervals + 1, 0);
    for (int i = intervals - 1; i >= 0; --i) {
      const double middle = wettest * std::exp((i + 0.5) * log_step());
      integral[i] = integral[i + 1] - saturation_at(Number::of(0, middle)).slope[0] * log_step();
    }
    integral.back() = integral[intervals - 1];
    for (const double part : integral) log_share_.push_back(std::log(std::max(part / integral[0], 1e-100)));
  }

  double a_ = 0;
  double b_ = 0;
  double c_ = 0;
  double residual_suction_ = 0;
  std::vector<double> log_share_;
};

const bool registered = Registry<RetentionLaw>::add<FredlundXing>(
    "fredlund_xing",
    "Se = (1 - ln(1 + s / residual_suction) / ln(1 + 1e9 Pa / residual_suction)) / ln(e + (s / a)^b)^c at the suction "
    "s; the relative conductivity is Mualem's integral, from 10 Pa up");

}  // namespace
}  // namespace talus
