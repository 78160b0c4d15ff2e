#include "material/strength_law.hpp"

namespace talus {

void GivenStrength::declare_cohesion(Keys& keys) {
  keys.quantity("cohesion", cohesion, units::pascal, "The shear strength without effective pressure")
      .at_least(0)
      .required();
}

void GivenStrength::declare_frictional(Keys& keys) {
  declare_cohesion(keys);
  keys.quantity("friction", friction, units::degree, "The angle of friction").at_least(0).below(90).required();
  keys.quantity("dilation", dilation, units::degree, "The angle of dilation, at most that of friction").at_least(0);
  keys.quantity("tension", tension, units::pascal, "Caps the principal stresses, with associated flow")
      .at_least(0)
      .fallback("the apex");
  keys.table("residual", "Softening: cohesion and friction fall linearly to these values", [this](Keys& own) {
    own.quantity("cohesion", residual_cohesion, units::pascal, "Residual").at_least(0).fallback("the peak's");
    own.quantity("friction", residual_friction, units::degree, "Residual").at_least(0).fallback("the peak's");
    own.quantity("plastic_strain", residual_strain, units::one, "At which they are reached").above(0).required();
  });
  keys.check([this](const Entry& table) {
    if (dilation > friction) table.find("dilation")->fail("it is above the friction", "Give at most the friction");
    if (cohesion == 0 && friction == 0) table.fail("this ground has no strength", "Give it cohesion or friction");
    if (residual_cohesion > cohesion || residual_friction > friction)
      table.find("residual")->fail("it is above the peak strength", "Give at most the peak's values");
  });
}

}  // namespace talus
