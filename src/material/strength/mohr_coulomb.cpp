#include <algorithm>

#include "material/strength/planes.hpp"

namespace talus {
namespace {

double sine_of(double tangent) { return tangent / std::sqrt(1 + tangent * tangent); }

/// The face on which the stress along `high` is the greatest, and that along `low` the least.
YieldPlane shear_plane(int high, int low, const Coulomb& strength) {
  const auto direction = [&](double sine) {
    return (1 + sine) / 2 * Vec3::axis(high) - (1 - sine) / 2 * Vec3::axis(low);
  };
  return {direction(sine_of(strength.tan_friction)), direction(sine_of(strength.tan_dilation)),
          strength.cohesion / std::sqrt(1 + strength.tan_friction * strength.tan_friction)};
}

class MohrCoulomb : public StrengthLaw {
 public:
  void declare(Keys& keys, GivenStrength& given) override { given.declare_frictional(keys); }

  double excess(const Vec3& stress, const Coulomb& strength) const override {
    const YieldPlane face = shear_plane(0, 2, strength);
    return dot(face.normal, stress) - face.limit;
  }

  /// Tries the faces, edges and corners in turn. A trial stress that none of them takes lies beyond the apex.
  PrincipalStress returned(const Vec3& trial, const Elasticity& elasticity, const Coulomb& strength) const override {
    const double tension = std::min(strength.tension, strength.apex());
    const std::array all{shear_plane(0, 2, strength), shear_plane(0, 1, strength), shear_plane(1, 2, strength),
                         tension_plane(0, tension), tension_plane(1, tension)};
    // A bit for each plane above. Four meet in the corner of extension, and three of those carry any flow there.
    static constexpr std::array<unsigned, 11> choices{0b00001, 0b00011, 0b00101, 0b01000, 0b11000, 0b01001,
                                                      0b01011, 0b11001, 0b11100, 0b01101, 0b10101};
    const double slack = 1e-11 * (norm(trial) + strength.cohesion);
    for (const unsigned choice : std::span(choices).first(strength.tension < strength.apex() ? choices.size() : 3)) {
      std::array<YieldPlane, 3> planes{};
      std::size_t count = 0;
      for (std::size_t i = 0; i < all.size(); ++i) {
        if (((choice >> i) & 1U) != 0) planes[count++] = all[i];
      }
      const auto found = return_to_planes(trial, elasticity, std::span(planes).first(count));
      if (!found) continue;
      const auto [least, greatest] = std::ranges::minmax(found->values.components);
      if (greatest <= tension + slack && dot(all[0].normal, {greatest, 0, least}) <= all[0].limit + slack)
        return *found;
    }
    return {{tension, tension, tension}, {}};
  }
};

class Tresca : public MohrCoulomb {
 public:
  void declare(Keys& keys, GivenStrength& given) override {
    given.declare_cohesion(keys);
    keys.check([&given](const Entry& table) {
      if (given.cohesion == 0) table.find("cohesion")->fail("this ground has no strength", "Give a value above 0");
    });
  }
};

const bool registered =
    Registry<StrengthLaw>::add<MohrCoulomb>("mohr_coulomb", "With its edges and its apex, on effective stress") &&
    Registry<StrengthLaw>::add<Tresca>("tresca", "Mohr-Coulomb without friction");

}  // namespace
}  // namespace talus
