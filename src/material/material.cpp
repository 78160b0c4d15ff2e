#include "material/material.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/angles.hpp"
#include "material/material_variants.hpp"
#include "material/permeability_law.hpp"

namespace talus {
namespace {

/// A material as the case file gives it.
struct GivenMaterial {
  std::optional<double> density, unit_weight, dry_density, young, poisson, porosity, specific_storage, dip_direction;
  std::optional<Vec3> conductivity, permeability;
  double biot = 1;
  double dip = 0;
  Retention retention;
  Strength strength;
  std::optional<double> wet_young, wet_cohesion, wet_friction, toughness;
  Solute solute;
  Leaching leaching;
  bool vapour = false;
  double swelling = 0;

  void declare_transport(Keys& keys) {
    // Material::read reads it, once it knows the porosity.
    keys.custom("thermal", {"table", ""}, "Heat needs it", [](const Entry&) {})
        .members({{"", "", Thermal::describe()}});
    keys.table("solute", "Solute needs it in ground with pore water", [this](Keys& own) {
      solute.declare(own);
      solute.declare_sorption(own);
    });
    keys.flag("vapour", vapour, "Vapour is stored and diffuses in the pores' air");
    keys.quantity("swelling", swelling, units::one, "Linear strain per rise of saturation from its initial value")
        .above(-1)
        .below(1);
    keys.table("leaching", "Stiffness and strength follow the concentration",
               [this](Keys& own) { leaching.declare(own); });
  }

  void declare(Keys& keys, const MaterialNeeds& needs) {
    keys.quantity("density", density, units::density, "Bulk, whatever the saturation").at_least(0);
    keys.quantity("unit_weight", unit_weight, units::unit_weight, "In place of `density`").at_least(0);
    keys.quantity("dry_density", dry_density, units::density, "In place of `density`: the pore water's weight is added")
        .at_least(0);
    keys.quantity("young", young, units::pascal, "Young's modulus, drained").above(0);
    keys.quantity("poisson", poisson, units::one, "Poisson's ratio, drained").above(-1).below(0.5);
    keys.quantity("porosity", porosity, units::one, "In storage it stays as given").at_least(0).at_most(1);
    keys.quantity("biot", biot, units::one, "Storage is 1/M = porosity / K_fluid + (biot - porosity)(1 - biot) / K")
        .at_least(0)
        .at_most(1);
    keys.quantity("specific_storage", specific_storage, units::per_metre, "Replaces 1/M in models without mechanics")
        .at_least(0);
    keys.per_axis("conductivity", conductivity, needs.dimension, units::speed, "Saturated; 0 means no pore water")
        .at_least(0);
    keys.per_axis("permeability", permeability, needs.dimension, units::square_metre, "In place of `conductivity`")
        .at_least(0);
    keys.quantity("dip", dip, units::degree, "Tilts the conductivity's axes below the horizontal: x in 2D, and y in 3D")
        .at_least(-90)
        .at_most(90);
    keys.quantity("dip_direction", dip_direction, units::degree, "3D: turns the tilted y axis clockwise from +y")
        .fallback("0");
    // It is read once the porosity is known.
    keys.custom("permeability_law", {"table, or a list of tables whose factors multiply", R"({"type":"array"})"},
                "A factor on the conductivity, which follows the ground and its flow", [](const Entry&) {})
        .members(describe_permeability_laws());
    keys.custom("retention", {"table", ""}, "Water under suction; without it the ground stays saturated",
                [this, &needs](const Entry& entry) { retention = Retention::read(entry, needs.fluid); })
        .members(Retention::describe());
    keys.custom("strength", {"table", ""}, "Without it the ground is elastic",
                [this](const Entry& entry) { strength = Strength::read(entry); })
        .members(Strength::describe());
    keys.table(
        "wet", "Values that hold, for good, below the highest level that any reservoir has reached", [this](Keys& own) {
          own.quantity("young", wet_young, units::pascal, "Ground that softens under load settles").above(0);
          own.quantity("cohesion", wet_cohesion, units::pascal, "In place of the strength's").at_least(0);
          own.quantity("friction", wet_friction, units::degree, "In place of the strength's").at_least(0).below(90);
        });
    keys.quantity("toughness", toughness, stress_intensity, "At which the tips of fractures with `grow` advance")
        .above(0)
        .fallback("no crack grows in it");
    declare_transport(keys);
    keys.exclusive({"density", "unit_weight", "dry_density"}, needs.weight);
    keys.exclusive({"conductivity", "permeability"}, needs.flow || needs.gas);
  }
};

Tensor turned(const Vec3& principal, double dip, double dip_direction, int dimension) {
  const double tilt = radians_of(dip);
  const double bearing = radians_of(dip_direction);
  const Vec3 up = Vec3::axis(dimension - 1);
  const Vec3 forward = dimension == 2 ? Vec3::axis(0) : Vec3{std::sin(bearing), std::cos(bearing)};
  const Vec3 down_dip = std::cos(tilt) * forward - std::sin(tilt) * up;
  const Vec3 pole = std::sin(tilt) * forward + std::cos(tilt) * up;
  const Vec3 strike = cross(down_dip, pole);
  const Tensor section =
      principal[dimension - 2] * outer(down_dip, down_dip) + principal[dimension - 1] * outer(pole, pole);
  return dimension == 2 ? section : section + principal[0] * outer(strike, strike);
}

double needed(const std::optional<double>& value, const Entry& table, const char* key, const char* purpose) {
  if (!value) table.fail(fmt::format("\"{}\" is missing", key), fmt::format("Add it: {} needs it", purpose));
  return *value;
}

void set_mobility(Material& material, const GivenMaterial& given, const Entry& table, const MaterialNeeds& needs) {
  if (given.dip_direction && needs.dimension == 2) {
    table.find("dip_direction")->fail("a section has no dip direction", "Remove it, and give `dip` its sign");
  }
  if (!given.conductivity && !given.permeability) return;
  const Vec3 principal = given.conductivity ? *given.conductivity / needs.fluid.unit_weight()
                                            : *given.permeability / needs.fluid.viscosity;
  const auto [least, most] = std::minmax_element(&principal.components[0], &principal.components[0] + needs.dimension);
  if (*least == 0 && *most > 0) {
    table.find(given.conductivity ? "conductivity" : "permeability")
        ->fail("it is 0 along one axis only", "Give that axis a small positive value");
  }
  material.has_pore_water = *most > 0;
  material.greatest_mobility = *most;
  material.mobility = turned(principal, given.dip, given.dip_direction.value_or(0), needs.dimension);
}

double storage_of(const GivenMaterial& given, const Entry& table, const MaterialNeeds& needs) {
  if (given.specific_storage) {
    if (needs.stiffness) {
      table.find("specific_storage")->fail("with mechanics, storage follows from the stiffness", "Remove it");
    }
    return *given.specific_storage / needs.fluid.unit_weight();
  }
  const double porosity = needed(given.porosity, table, "porosity", "flow");
  const double of_fluid = porosity / needs.fluid.bulk_modulus;
  if (given.biot == 1) return of_fluid;
  if (given.biot < porosity)
    table.find("biot")->fail("it is below the porosity", "Give a value from the porosity to 1");
  const char* purpose = "the storage of ground with biot below 1";
  const double young = needed(given.young, table, "young", purpose);
  const auto drained = Elasticity::of(young, needed(given.poisson, table, "poisson", purpose));
  return of_fluid + (given.biot - porosity) * (1 - given.biot) / drained.bulk();
}

void set_strength(Material& material, const GivenMaterial& given, const Entry& table) {
  material.strength = given.strength;
  material.toughness = given.toughness;
  const Entry* wet = table.find("wet");
  if (wet == nullptr) return;
  for (const char* key : {"cohesion", "friction"}) {
    if (wet->find(key) != nullptr && (!given.strength.exists() || table.find("strength")->find(key) == nullptr))
      wet->find(key)->fail(fmt::format("this material has no {} to change", key),
                           "Remove it, or give a `strength` with one");
  }
  material.strength.set_wet(given.wet_cohesion, given.wet_friction);
  if (given.wet_young) material.wet_stiffness = *given.wet_young / needed(given.young, table, "young", "wet.young");
}

void set_thermal(Material& material, const GivenMaterial& given, const Entry& table, const MaterialNeeds& needs) {
  const Entry* thermal = table.find("thermal");
  if (thermal == nullptr && needs.heat) table.fail("\"thermal\" is missing", "Add it: heat needs it");
  if (thermal != nullptr) material.thermal = Thermal::read(*thermal, needs.fluid, given.porosity, needs.heat);
}

/// What only ground with pore water has.
void set_transport(Material& material, const GivenMaterial& given, const Entry& table, const MaterialNeeds& needs) {
  const double porosity = material.porosity;
  material.expelled_by_warming =
      porosity * needs.fluid.expansion + 3 * (material.biot - porosity) * material.thermal.expansion;
  material.solute = given.solute;
  material.has_vapour = given.vapour;
  material.swelling = given.swelling;
  material.leaching = given.leaching;
  if (given.leaching.weakens() && !given.strength.exists())
    table.find("leaching")
        ->find("strength")
        ->fail("this material has no cohesion to change", "Remove it, or give a `strength`");
  if ((needs.solute || needs.gas) && needed(given.porosity, table, "porosity", needs.gas ? "gas" : "solute") == 0)
    table.find("porosity")->fail("solute and gas need pores", "Give a value above 0, or a conductivity of 0");
  if (!needs.solute) return;
  if (table.find("solute") == nullptr)
    table.fail("\"solute\" is missing", "Add it, with the diffusion and the dispersivity");
  if (table.find("solute")->find("sorption") != nullptr)
    material.solute.sorption.dry_density = needed(given.dry_density, table, "dry_density", "sorption");
}

void set_permeability_laws(Material& material, const Entry& table, const MaterialNeeds& needs) {
  const Entry* entry = table.find("permeability_law");
  if (entry == nullptr) return;
  if (!material.has_pore_water)
    entry->fail("this material has no pore water", "Remove it, or give a conductivity above 0");
  PermeabilityLaws laws = read_permeability_laws(*entry, material.porosity);
  if (needs.flow || needs.gas) material.permeability_laws = std::move(laws);
}

void refuse_idle_keys(const Material& material, const GivenMaterial& given, const Entry& table) {
  if (given.leaching.exists() && !material.has_pore_water)
    table.find("leaching")->fail("this material has no pore water", "Remove it, or give a conductivity above 0");
  if (!material.has_pore_water || given.retention.is_always_saturated()) {
    if (!given.vapour && given.swelling == 0) return;
    table.find(given.vapour ? "vapour" : "swelling")
        ->fail("this material's saturation cannot change", "Remove it, or give a `retention` and a conductivity");
  }
}

Material resolved(const GivenMaterial& given, const Entry& table, const MaterialNeeds& needs) {
  Material material;
  material.name = table.name;
  material.porosity = given.porosity.value_or(0);
  if (needs.stiffness) {
    const double young = needed(given.young, table, "young", "mechanics");
    material.elasticity = Elasticity::of(young, needed(given.poisson, table, "poisson", "mechanics"));
  }
  material.base_density =
      given.density.value_or(given.dry_density.value_or(given.unit_weight.value_or(0) / standard_gravity));
  set_strength(material, given, table);
  set_mobility(material, given, table, needs);
  material.biot = material.has_pore_water ? given.biot : 0;
  set_thermal(material, given, table, needs);
  refuse_idle_keys(material, given, table);
  set_permeability_laws(material, table, needs);
  if (!material.has_pore_water) return material;
  set_transport(material, given, table, needs);
  material.retention = given.retention;
  if (needs.flow) material.storage = storage_of(given, table, needs);
  if (needs.flow && !given.retention.is_always_saturated()) needed(given.porosity, table, "porosity", "retention");
  if (given.dry_density && (needs.weight || given.porosity)) {
    material.pore_water_density = needed(given.porosity, table, "porosity", "dry_density") * needs.fluid.density;
  }
  return material;
}

}  // namespace

Material Material::read(const Entry& table, const MaterialNeeds& needs) {
  GivenMaterial given;
  Keys keys;
  given.declare(keys, needs);
  keys.read(table);
  return resolved(given, table, needs);
}

/// Declaring the keys and converting units take most of the time of reading, and are done once.
struct MaterialVariants::Reader {
  MaterialNeeds needs;
  /// Under which no key is missing.
  MaterialNeeds no_needs;
  GivenMaterial first{};
  GivenMaterial given{};
  Keys keys{};
};

MaterialVariants::MaterialVariants(const Entry& fixed, const MaterialNeeds& needs)
    : reader_(std::make_shared<Reader>(Reader{needs, {.dimension = needs.dimension, .fluid = needs.fluid}})) {
  reader_->given.declare(reader_->keys, reader_->no_needs);
  reader_->keys.read(fixed);
  reader_->first = reader_->given;
}

Material MaterialVariants::read(const Entry& table, const Entry& changed) {
  reader_->given = reader_->first;
  reader_->keys.read(changed);
  return resolved(reader_->given, table, reader_->needs);
}

std::vector<KeyInfo> Material::describe() {
  GivenMaterial sample;
  const MaterialNeeds needs;
  Keys keys;
  sample.declare(keys, needs);
  return keys.describe();
}

}  // namespace talus
