#include <algorithm>

#include "base/roots.hpp"
#include "material/strength/planes.hpp"

namespace talus {
namespace {

constexpr Vec3 all_round{1, 1, 1};

/// sqrt(J2) + slope * I1 <= radius, with `swelling` in place of `slope` for flow.
struct Cone {
  double slope;
  double swelling;
  double radius;

  explicit Cone(const Coulomb& strength)
      : slope(strength.tan_friction / divisor(strength.tan_friction)),
        swelling(strength.tan_dilation / divisor(strength.tan_dilation)),
        radius(3 * strength.cohesion / divisor(strength.tan_friction)) {}

  static double divisor(double tangent) { return std::sqrt(9 + 12 * tangent * tangent); }
  static Vec3 deviator_of(const Vec3& stress) { return stress - dot(stress, all_round) / 3 * all_round; }

  double excess(const Vec3& stress) const {
    return norm(deviator_of(stress)) / std::numbers::sqrt2 + slope * dot(stress, all_round) - radius;
  }

  PrincipalStress returned(const Vec3& trial, const Elasticity& elasticity) const {
    if (excess(trial) <= 0) return {trial, Tensor::identity()};
    const Vec3 deviator = deviator_of(trial);
    const double shear = norm(deviator) / std::numbers::sqrt2;
    const double stiffness = elasticity.shear + 9 * elasticity.bulk() * slope * swelling;
    const double flow = excess(trial) / stiffness;
    if (slope > 0 && elasticity.shear * flow >= shear) return {radius / (3 * slope) * all_round, {}};
    const Vec3 radial = deviator / (2 * shear);
    const Vec3 relief = 2 * elasticity.shear * radial + 3 * elasticity.bulk() * swelling * all_round;
    const Tensor sideways = Tensor::identity() + -1.0 / 3 * outer(all_round, all_round) + -2 * outer(radial, radial);
    return {trial - flow * relief, Tensor::identity() + -1 / stiffness * outer(relief, radial + slope * all_round) +
                                       -elasticity.shear * flow / shear * sideways};
  }
};

PrincipalStress return_to_cut_off(const Vec3& trial, const Elasticity& elasticity, double tension) {
  const std::array planes{tension_plane(0, tension), tension_plane(1, tension)};
  for (std::size_t count = 1; count <= planes.size(); ++count) {
    const auto found = return_to_planes(trial, elasticity, std::span(planes).first(count));
    if (found && found->values[static_cast<int>(count)] <= tension) return *found;
  }
  return {tension * all_round, {}};
}

/// To the curve in which the cone meets the cut-off, or to its end, where two stresses are cut off.
PrincipalStress return_to_rim(const Vec3& trial, const Elasticity& elasticity, const Cone& cone, double tension) {
  const Vec3 relief = elasticity.stress(Vec3::axis(0)) / elasticity.oedometric();
  const auto above = [&](double flow) { return cone.returned(trial - flow * relief, elasticity).values[0] - tension; };
  double enough = std::max(trial[0] - tension, above(0));
  for (int doubling = 0; doubling < 60 && above(enough) > 0; ++doubling) enough *= 2;
  const auto [values, slopes] = cone.returned(trial - find_root(above, 0, enough) * relief, elasticity);
  const Vec3 answer = slopes * relief;
  if (values[1] <= tension && answer[0] > 0) return {values, slopes + -1 / answer[0] * outer(answer, slopes[0])};
  const double fall = (cone.radius - 3 * cone.slope * tension) / (1 / std::numbers::sqrt3 - cone.slope);
  return {{tension, tension, tension - fall}, {}};
}

class DruckerPrager : public StrengthLaw {
 public:
  void declare(Keys& keys, GivenStrength& given) override { given.declare_frictional(keys); }

  double excess(const Vec3& stress, const Coulomb& strength) const override { return Cone(strength).excess(stress); }

  PrincipalStress returned(const Vec3& trial, const Elasticity& elasticity, const Coulomb& strength) const override {
    const Cone cone(strength);
    const PrincipalStress on_cone = cone.returned(trial, elasticity);
    if (strength.tension >= strength.apex() || on_cone.values[0] <= strength.tension) return on_cone;
    if (trial[0] > strength.tension) {
      const PrincipalStress cut_off = return_to_cut_off(trial, elasticity, strength.tension);
      if (cone.excess(cut_off.values) <= 0) return cut_off;
    }
    return return_to_rim(trial, elasticity, cone, strength.tension);
  }
};

class VonMises : public DruckerPrager {
 public:
  void declare(Keys& keys, GivenStrength& given) override {
    keys.quantity("yield_stress", given.cohesion, units::pascal, "In simple tension").above(0).required();
    keys.quantity("hardening", given.hardening, units::pascal, "Yield stress gained per plastic strain").at_least(0);
    keys.check([&given](const Entry&) {
      given.cohesion /= std::numbers::sqrt3;
      given.hardening /= std::numbers::sqrt3;
    });
  }
};

const bool registered = Registry<StrengthLaw>::add<DruckerPrager>(
                            "drucker_prager", "The cone that collapses like Mohr-Coulomb in plane strain") &&
                        Registry<StrengthLaw>::add<VonMises>("von_mises", "With linear isotropic hardening");

}  // namespace
}  // namespace talus
