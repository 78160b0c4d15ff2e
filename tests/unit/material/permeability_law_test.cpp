#include "material/permeability_law.hpp"

#include <fmt/format.h>

#include "built_case.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

using Ground = PermeabilityLaw::Ground;

PermeabilityLaws laws_of(const std::string& text, double porosity) {
  return read_permeability_laws(parse_toml("permeability_law = " + text, "case.toml").items[0], porosity);
}

PermeabilityLaw::Response respond(const std::string& keys, double porosity, const Ground& ground) {
  return laws_of("{" + keys + "}", porosity)[0]->at(ground);
}

double factor(const std::string& keys, double porosity, const Ground& ground) {
  return respond(keys, porosity, ground).factor.value;
}

Joint joint_of(const std::string& keys) {
  return Joint::read(parse_toml("[rough]\n" + keys, "case.toml").items[0], {.flow = true});
}

TEST(KozenyCarman, FollowsThePorosityThatTheStrainLeaves) {
  for (const double strain : {-0.2, -0.01, 0.0, 0.15}) {
    const double pores = (0.35 + strain) / (1 + strain);
    EXPECT_NEAR(factor("model = 'kozeny_carman'", 0.35, {.volume_strain = strain}),
                std::pow(pores / 0.35, 3) * std::pow(0.65 / (1 - pores), 2), 1e-12);
  }
  EXPECT_GT(factor("model = 'kozeny_carman'", 0.35, {.volume_strain = -2}), 0);
}

/// Two sandstones at 2 MPa of pore pressure (Geofluids 2018, 5327895), in 1e-18 m2.
TEST(ExponentialPermeability, FitsSandstoneUnderConfinement) {
  const std::array<std::array<double, 3>, 4> measured{
      {{3, 84.94, 47.20}, {6, 59.82, 34.93}, {9, 44.12, 22.94}, {15, 35.46, 14.16}}};
  for (const auto& [confinement, clean, muddy] : measured) {
    const Ground ground{.mean_stress = -1e6 * (confinement - 2), .temperature = 20};
    EXPECT_NEAR(82.8 * factor("model = 'exponential', per_stress = '0.071 1/MPa'", 0, ground), clean, 0.15 * clean);
    EXPECT_NEAR(51.0 * factor("model = 'exponential', per_stress = '0.101 1/MPa'", 0, ground), muddy, 0.1 * muddy);
  }
}

/// Jinping marble, in 1e-21 m2: core D20 under confinement, and core D30 as it warms.
TEST(Microcracks, FitsMarbleUnderConfinementAndWarming) {
  const double unloaded = 0.94e10 * std::pow(0.0019, 3);
  const std::array<std::array<double, 3>, 3> states{{{10, 0.00071, 20.5}, {20, 0.0011, 9.74}, {30, 0.0013, 7.27}}};
  for (const auto& [pressure, compaction, permeability] : states) {
    const Ground ground{.volume_strain = -compaction, .mean_stress = -1e6 * pressure, .temperature = 20};
    EXPECT_NEAR(unloaded * factor("model = 'microcracks', per_stress = '1.06e-5 1/MPa'", 0.0019, ground), permeability,
                0.003 * permeability);
  }
  const char* warming = "model = 'microcracks', porosity = 0.00131, closure = 2.3e-5, temperature = 15";
  EXPECT_NEAR(21.3 * factor(warming, 0.01, {.temperature = 40}), 3.68, 0.1);
  EXPECT_NEAR(factor(warming, 0.01, {.temperature = 200}), std::pow(0.05, 3), 1e-15);
}

/// The published form has confinement add to the load. The paper's scale and shape are lost, so the test finds them
/// again as it would, from two points of ln ln(1 / (1 - D)) against ln F.
TEST(WeibullDamage, HasTheSandstonesAlphaAndWeibullsLine) {
  const auto damage = [](double friction, double mean, double shear, double memory = 0) {
    return respond(fmt::format("model = 'weibull_damage', scale = 6e7, shape = 4, friction = {}", friction), 0,
                   {.elastic_mean = mean, .elastic_shear = shear, .memory = memory})
        .memory;
  };
  const auto line = [](double value) { return std::log(-std::log1p(-value)); };
  for (const auto& [friction, alpha] : {std::pair(43.075, 0.2118), std::pair(27.29, 0.1477)})
    EXPECT_NEAR(std::exp(line(damage(-friction, -2e7, 0)) / 4), alpha, 2e-4);
  EXPECT_NEAR((line(damage(30, 0, 5e7)) - line(damage(30, 0, 2e7))) / std::log(2.5), 4, 1e-9);
  EXPECT_EQ(damage(30, -1e8, 0), 0);
  EXPECT_EQ(damage(30, 0, 1e7, 0.4), 0.4);
}

/// Clean sandstone at 3 MPa falls from 84.94 to 76.76, and ends at 414.62.
TEST(WeibullDamage, DipsBeforeItRises) {
  const char* law = "model = 'weibull_damage', scale = 1, shape = 2, linear = -1.0295, quadratic = 2.615";
  double least = 1;
  for (int step = 0; step <= 100; ++step) least = std::min(least, factor(law, 0, {.elastic_shear = step / 100.0}));
  EXPECT_NEAR(84.94 * least, 76.76, 0.05);
  EXPECT_NEAR(84.94 * factor(law, 0, {.elastic_shear = 1e3}), 414.62, 0.1);
}

/// Sandstone rubble with Talbot's exponent 0.8, in 1e-14 m2. The fit holds within a factor of 1.5.
TEST(Crushing, FitsSandstoneRubbleAndDoesNotRecover) {
  const char* law = "model = 'crushing', residual_porosity = 0.160, stress = '4.78 MPa', per_porosity = 9.45";
  const std::array<std::array<double, 3>, 6> states{{{0, 0.449, 67.16},
                                                     {2, 0.346, 30.15},
                                                     {4, 0.284, 15.67},
                                                     {8, 0.217, 8.75},
                                                     {12, 0.188, 9.09},
                                                     {16, 0.164, 6.14}}};
  for (const auto& [stress, porosity, permeability] : states) {
    const double own = factor(law, 0.449, {.compression = 1e6 * stress});
    EXPECT_NEAR(0.449 + std::log(own) / 9.45, porosity, 0.007);
    EXPECT_NEAR(std::log(1.076 * std::exp(9.45 * 0.449) * own / permeability), 0, std::log(1.5));
  }
  EXPECT_EQ(factor(law, 0.449, {.compression = 1e6, .memory = 8e6}), factor(law, 0.449, {.compression = 8e6}));
}

/// The unloaded rubble's permeability and gradients, with a coefficient at the top of the range that its data allow.
TEST(Forchheimer, SolvesItsQuadratic) {
  const double mobility = 67.16e-14 / 1.01e-3;
  for (const double gradient : {5e6, 2e7}) {
    const double flux =
        mobility * gradient *
        factor("model = 'forchheimer', coefficient = 3e9", 0, {.inertia = 1e3 * mobility * mobility * gradient});
    EXPECT_NEAR(flux / mobility + 1e3 * 3e9 * flux * flux, gradient, 1e-9 * gradient);
  }
  const double ergun = 1.75 * 0.55 / (std::pow(0.45, 3) * 0.01);
  EXPECT_NEAR(factor("model = 'forchheimer', grain_size = '10 mm'", 0.45, {.inertia = 2 / ergun}), 0.5, 1e-12);
}

/// Broken mudstone with Talbot's exponent 0.4 loses 0.0013 exp(0.1428 G) g/s at G MPa/m, of 545 g.
TEST(Washout, HasTheMudstonesRateOfLoss) {
  const double per_gradient = 0.1428 * 9810e-6;
  const std::string law =
      fmt::format("model = 'washout', fines = 0.2, growth = {}, rate = {}", per_gradient, 0.0013 / 545 * per_gradient);
  for (const double gradient : {25.0, 42.0, 58.0}) {
    const double lost = respond(law, 0.2, {.gradient = gradient * 1e6 / 9810, .step = 0.01}).memory;
    EXPECT_NEAR(545 * lost / 0.01 / (0.0013 * std::exp(0.1428 * gradient)), 1, 0.03);
  }
}

/// In rubble that sand rushes through, the flux is 1.56 n / 0.217 - 0.17 times a constant, for n from 0.08 to 0.22.
TEST(Washout, OpensThePoresAsInRubble) {
  const char* law = "model = 'washout', fines = 0.137, rate = 1, exponent = 1.24, critical_gradient = 2";
  for (const double lost : {0.3, 0.6, 1.0}) {
    const double fitted = (1.56 * (0.08 + 0.137 * lost) / 0.217 - 0.17) / (1.56 * 0.08 / 0.217 - 0.17);
    EXPECT_NEAR(factor(law, 0.08, {.gradient = 1.9, .memory = lost, .step = 1e9}), fitted, 0.04 * fitted);
  }
  EXPECT_EQ(respond(law, 0.08, {.gradient = 1.9, .step = 1e9}).memory, 0);
  EXPECT_EQ(respond(law, 0.08, {.gradient = 2.1, .step = 1e9}).memory, 1);
}

/// Specimen Gr3 of Xiong, Jiang and Chen (2018).
TEST(ContactArea, GivesTheGranitesHydraulicApertures) {
  const Joint joint = joint_of(
      "roughness = { model = 'contact_area', mean_aperture = '1.67 mm', fractal_dimension = 1.458, contact = [[0, 0], "
      "['0.5 mm', 0.0701], ['0.8 mm', 0.1575], ['1 mm', 0.2476]] }");
  for (const auto& [closure, ratio] : {std::pair(0.0, 0.8856), {0.5e-3, 0.5435}, {0.8e-3, 0.4100}, {1e-3, 0.3300}})
    EXPECT_NEAR((joint.aperture + joint.widening(-closure).value) / (1.67e-3 - closure), ratio, 1e-4);
  for (const double opening : {-1.3e-3, -0.6e-3, 2e-3}) {
    EXPECT_NEAR(joint.widening(opening).slope[0],
                (joint.widening(opening + 1e-9).value - joint.widening(opening - 1e-9).value) / 2e-9, 1e-6);
  }
  EXPECT_EQ(joint.widening(-2e-3).value, -joint.aperture);
}

TEST(PermeabilityLaws, PutInertiaLast) {
  const PermeabilityLaws laws = laws_of("[{model = 'forchheimer', coefficient = 1}, {model = 'kozeny_carman'}]", 0.3);
  ASSERT_EQ(laws.size(), 2U);
  EXPECT_TRUE(laws[1]->needs().inertia);
}

TEST(PermeabilityLaws, RefuseWhatCannotBe) {
  EXPECT_THAT([] { laws_of("{model = 'kozeny'}", 0.3); }, refuses("kozeny_carman"));
  EXPECT_THAT([] { laws_of("{model = 'kozeny_carman'}", 0); }, refuses("porosity"));
  EXPECT_THAT([] { laws_of("[{model = 'exponential'}, {model = 'exponential'}]", 0); }, refuses("twice"));
  EXPECT_THAT([] { laws_of("{model = 'forchheimer'}", 0.3); }, refuses("coefficient, grain_size"));
  EXPECT_THAT([] { laws_of("{model = 'washout', fines = 0.7, rate = 1}", 0.3); }, refuses("fines", "solid"));
  EXPECT_THAT([] { laws_of("{model = 'crushing', residual_porosity = 0.4, stress = 1, per_porosity = 9}", 0.3); },
              refuses("residual_porosity"));
  const std::string rough = "roughness = { model = 'contact_area', mean_aperture = 1e-3, fractal_dimension = 1.4";
  EXPECT_THAT([&] { joint_of(rough + ", contact = 0.6 }"); }, refuses("contact", "0.56"));
  EXPECT_THAT([&] { joint_of(rough + " }\naperture = 1e-3"); }, refuses("conflicts"));
}

}  // namespace
}  // namespace talus
