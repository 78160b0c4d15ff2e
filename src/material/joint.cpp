#include "material/joint.hpp"

#include "base/angles.hpp"
#include "material/aperture_law.hpp"
#include "material/law_table.hpp"

namespace talus {
namespace {

constexpr Unit joint_stiffness{"Pa/m", "a stress per length"};

/// A joint as the case file gives it.
struct GivenJoint {
  Joint joint;
  Joint::Bandis bandis;
  std::optional<double> conductivity, permeability, cross_conductivity, cross_permeability;
  std::optional<double> aperture, friction, normal_stiffness, shear_stiffness;
  double dilation = 0;

  void declare_roughness(Keys& keys) {
    const auto declare = [this](Keys& own, ApertureLaw& law) {
      own.quantity("mean_aperture", joint.mean_aperture, units::metre,
                   "Between the walls, at no jump; the opening adds to it")
          .above(0)
          .required();
      law.declare(own);
    };
    keys.custom("roughness", {"table", ""}, "In place of `aperture` and `roughness_factor`: the law of rough walls",
                [this, declare](const Entry& entry) {
                  joint.aperture_law = read_law<ApertureLaw>(entry, "roughness model", declare);
                  aperture = joint.aperture_law->hydraulic(joint.mean_aperture, 0).value;
                })
        .members(describe_laws<ApertureLaw>(declare));
  }

  void declare_flow(Keys& keys) {
    keys.quantity("aperture", aperture, units::metre, "Hydraulic, at no jump. Flow needs it").above(0);
    keys.quantity("roughness_factor", joint.roughness, units::one, "The aperture grows by this times the opening")
        .at_least(0);
    declare_roughness(keys);
    keys.quantity("residual_aperture", joint.residual_aperture, units::metre, "The aperture never falls below it")
        .above(0)
        .fallback("a hundredth of the aperture");
    keys.quantity("conductivity", conductivity, units::speed, "Of the filling, along the fracture")
        .above(0)
        .fallback("the cubic law");
    keys.quantity("permeability", permeability, units::square_metre, "In place of `conductivity`").above(0);
    keys.quantity("cross_conductivity", cross_conductivity, units::speed, "Across it, over its aperture; 0 is a seal")
        .at_least(0)
        .fallback("no resistance");
    keys.quantity("cross_permeability", cross_permeability, units::square_metre, "In place of `cross_conductivity`")
        .at_least(0);
    keys.quantity("porosity", joint.porosity, units::one, "Of the filling").above(0).at_most(1);
    keys.quantity("forchheimer", joint.forchheimer, units::per_metre,
                  "Inertia adds this times the fluid's density and squared speed to the gradient of pressure")
        .at_least(0);
    keys.table("solute", "How a solute spreads along it", [this](Keys& own) { joint.solute.declare(own); });
    keys.exclusive({"aperture", "roughness"}, false);
    keys.exclusive({"roughness_factor", "roughness"}, false);
    keys.exclusive({"conductivity", "permeability"}, false);
    keys.exclusive({"cross_conductivity", "cross_permeability"}, false);
  }

  void declare_contact(Keys& keys) {
    keys.quantity("friction", friction, units::degree, "On effective stress. Mechanics needs it").at_least(0).below(90);
    keys.quantity("cohesion", joint.cohesion, units::pascal, "It lasts in sliding, until the bond breaks").at_least(0);
    keys.quantity("tension", joint.tension, units::pascal, "At which the bond breaks; Coulomb's apex limits it")
        .at_least(0);
    keys.quantity("dilation", dilation, units::degree, "Sliding opens the joint by its tangent").at_least(0).below(90);
    keys.quantity("normal_stiffness", normal_stiffness, joint_stiffness, "While closed").above(0).fallback("rigid");
    keys.quantity("shear_stiffness", shear_stiffness, joint_stiffness, "While stuck").above(0).fallback("rigid");
    keys.table("bandis", "In place of `normal_stiffness`: aperture times (stress - limit_stress) stays as given",
               [this](Keys& own) { declare_bandis(own); });
    keys.exclusive({"normal_stiffness", "bandis"}, false);
  }

  void declare_bandis(Keys& keys) {
    keys.quantity("aperture", bandis.aperture, units::metre, "Mechanical, at `stress`").above(0).required();
    keys.quantity("stress", bandis.stress, units::pascal, "Effective, positive in compression").required();
    keys.quantity("limit_stress", bandis.limit_stress, units::pascal, "Towards which the aperture grows without bound")
        .required();
    keys.check([this](const Entry& table) {
      if (bandis.limit_stress >= bandis.stress)
        table.find("limit_stress")->fail("it is not below `stress`", "Both are positive in compression");
      joint.bandis = bandis;
    });
  }

  Keys declared() {
    Keys keys;
    declare_flow(keys);
    declare_contact(keys);
    return keys;
  }
};

std::optional<double> mobility_of(std::optional<double> conductivity, std::optional<double> permeability,
                                  const Fluid& fluid) {
  if (conductivity) return *conductivity / fluid.unit_weight();
  return permeability ? std::optional(*permeability / fluid.viscosity) : std::nullopt;
}

}  // namespace

Dual<1> Joint::widening(double opening) const {
  const auto opened = Dual<1>::of(0, opening);
  if (!aperture_law) return roughness * opened;
  return (mean_aperture + opening > 0 ? aperture_law->hydraulic(mean_aperture + opened, opened) : 0) - aperture;
}

Dual<1> Joint::opening_at(double compression) const {
  const auto stress = Dual<1>::of(0, compression);
  if (!bandis) return -normal_compliance * stress;
  return bandis->aperture * (bandis->stress - bandis->limit_stress) /
         (max(stress, bandis->least_stress()) - bandis->limit_stress);
}

Joint Joint::read(const Entry& table, const MaterialNeeds& needs) {
  GivenJoint given;
  given.declared().read(table);
  if ((needs.flow || needs.solute) && !given.aperture)
    table.fail("\"aperture\" is missing", needs.flow ? "Add it: flow needs it" : "Add it: solute needs it");
  if (needs.stiffness && !given.friction) table.fail("\"friction\" is missing", "Add it: mechanics needs it");
  if (given.friction && given.dilation > *given.friction)
    table.find("dilation")->fail("it is above the friction", "Give at most that");
  Joint joint = given.joint;
  joint.name = table.name;
  joint.aperture = given.aperture.value_or(0);
  if (joint.residual_aperture > joint.aperture)
    table.find("residual_aperture")->fail("it is above the aperture", "Give at most that");
  joint.mobility = mobility_of(given.conductivity, given.permeability, needs.fluid);
  joint.cross_mobility = mobility_of(given.cross_conductivity, given.cross_permeability, needs.fluid);
  joint.viscosity = needs.fluid.viscosity;
  joint.tan_friction = std::tan(radians_of(given.friction.value_or(0)));
  joint.tan_dilation = std::tan(radians_of(given.dilation));
  if (joint.tan_friction > 0) joint.tension = std::min(joint.tension, joint.cohesion / joint.tan_friction);
  joint.normal_compliance = 1 / given.normal_stiffness.value_or(HUGE_VAL);
  joint.shear_compliance = 1 / given.shear_stiffness.value_or(HUGE_VAL);
  return joint;
}

std::vector<KeyInfo> Joint::describe() { return GivenJoint().declared().describe(); }

}  // namespace talus
