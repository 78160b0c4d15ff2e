#include "talus/material/retention_law.hpp"

namespace talus {
namespace {

class Gardner : public RetentionLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("alpha", alpha_, units::per_metre, "The inverse of the capillary length").above(0).required();
  }

  Response at(const Suction& suction) const override {
    const Number share = exp(-alpha_ * suction.head);
    return {share, share};
  }

 private:
  double alpha_ = 0;
};

const bool registered = Registry<RetentionLaw>::add<Gardner>(
    "gardner", "Se and the relative conductivity are both exp(-alpha h) at the suction head h");

}  // namespace
}  // namespace talus
