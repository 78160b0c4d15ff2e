#include "material/material.hpp"

#include "built_case.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

Retention retention(const std::string& keys) {
  return Retention::read(parse_toml("law = {" + keys + "}", "case.toml").items[0], {});
}

const char* const van_genuchten = "model = 'van_genuchten', alpha = '2 1/m', n = 1.5, residual = 0.1";
const char* const gardner = "model = 'gardner', alpha = 0.5";
const char* const brooks_corey = "model = 'brooks_corey', air_entry = '2 kPa', index = 0.5";
const char* const rational = "model = 'rational', saturation = [1, 1e-4, 2], conductivity = [500, 0.026, 1.5]";
const char* const fredlund_xing = "model = 'fredlund_xing', a = 1e4, b = 2, c = 1, residual_suction = 1e6";
const char* const table = "model = 'table', points = [[0, 1, 1], [1e3, 0.8, 0.5], [1e5, 0.2, 0.01]]";

class EveryLaw : public testing::TestWithParam<const char*> {};

TEST_P(EveryLaw, FallsFromOneWithSlopesThatMatchDifferences) {
  const Retention law = retention(GetParam());
  EXPECT_EQ(law.at(0).saturation.value, 1);
  Wetness wetter;
  for (int step = 0; step < 36; ++step) {
    const double suction = 0.37 * std::pow(1.7, step);
    const Wetness here = law.at(-suction);
    const double nudge = 1e-6 * suction;
    for (const auto member : {&Wetness::saturation, &Wetness::conductivity}) {
      const double difference =
          ((law.at(-suction + nudge).*member).value - (law.at(-suction - nudge).*member).value) / (2 * nudge);
      EXPECT_NEAR((here.*member).slope[0], difference, 1e-3 * difference + 1e-9 * (here.*member).value / suction)
          << suction;
      EXPECT_LE((here.*member).value, (wetter.*member).value);
    }
    EXPECT_GT(here.conductivity.value, 0);
    wetter = here;
  }
}

INSTANTIATE_TEST_SUITE_P(Retention, EveryLaw,
                         testing::Values(van_genuchten, gardner, brooks_corey, rational, fredlund_xing, table));

void expect_wetness(const char* law, double suction, double saturation, double conductivity) {
  const Wetness wetness = retention(law).at(-suction);
  EXPECT_NEAR(wetness.saturation.value, saturation, 1e-10) << law;
  EXPECT_NEAR(wetness.conductivity.value, conductivity, 1e-10) << law;
}

TEST(Retention, FollowsTheFormulas) {
  const double effective = std::pow(1 + std::pow(2.0, 1.5), -1.0 / 3);
  expect_wetness(van_genuchten, 9810, 0.1 + 0.9 * effective,
                 std::sqrt(effective) * std::pow(1 - std::cbrt(1 - std::pow(effective, 3)), 2));
  expect_wetness(gardner, 2 * 9810, std::exp(-1), std::exp(-1));
  expect_wetness(brooks_corey, 1500, 1, 1);
  expect_wetness(brooks_corey, 8000, 0.5, std::pow(0.5, 7));
  expect_wetness(rational, 1e4, 0.5, 500 / (500 + std::pow(260, 1.5)));
  expect_wetness(table, 500, 0.9, 0.75);
  expect_wetness(table, 1e6, 0.2, 0.01);
}

TEST(Retention, FredlundXingConductsAsMualemsIntegralSays) {
  const auto saturation = [](double suction) {
    return (1 - std::log1p(suction / 1e6) / std::log1p(1e3)) / std::log(std::exp(1) + std::pow(suction / 1e4, 2));
  };
  const auto integral = [&](double from) {
    const double ratio = std::pow(1e9 / from, 1e-5);
    double sum = 0;
    for (int step = 0; step < 100000; ++step) {
      const double suction = from * std::pow(ratio, step);
      sum += (saturation(suction) - saturation(suction * ratio)) / (suction * std::sqrt(ratio));
    }
    return sum;
  };
  const Wetness wetness = retention(fredlund_xing).at(-2e4);
  EXPECT_NEAR(wetness.saturation.value, saturation(2e4), 1e-12);
  EXPECT_NEAR(wetness.conductivity.value / (std::sqrt(saturation(2e4)) * std::pow(integral(2e4) / integral(10), 2)), 1,
              1e-4);
}

Material material(const std::string& keys, const MaterialNeeds& needs) {
  return Material::read(parse_toml(keys, "case.toml"), needs);
}

TEST(Material, TurnsItsConductivityDownTheDip) {
  const Vec3 in_section{std::sqrt(0.75), -0.5};
  const Material plane =
      material("porosity = 0.1\npermeability = [4e-3, 1e-3]\ndip = 30", {.dimension = 2, .flow = true});
  EXPECT_NEAR(norm(plane.mobility * in_section - 4 * in_section), 0, 1e-14);
  const Vec3 eastward{std::sqrt(0.75), 0, -0.5};
  const Material solid =
      material("porosity = 0.1\npermeability = [2e-3, 4e-3, 1e-3]\ndip = 30\ndip_direction = 90", {.flow = true});
  EXPECT_NEAR(norm(solid.mobility * eastward - 4 * eastward), 0, 1e-14);
  EXPECT_NEAR(solid.mobility[1][1], 2, 1e-14);
}

TEST(Material, StoresWaterInItsFluidAndItsGrains) {
  const std::string rock = "porosity = 0.2\nconductivity = 1e-8\nbiot = 0.7\n";
  EXPECT_DOUBLE_EQ(material(rock + "young = 3e9\npoisson = 0.25", {.flow = true}).storage,
                   0.2 / 2.2e9 + 0.5 * 0.3 / 2e9);
  EXPECT_DOUBLE_EQ(material(rock + "specific_storage = 9.81e-4", {.flow = true}).storage, 1e-7);
  EXPECT_THAT([&] { material(rock, {.flow = true}); }, refuses("\"young\" is missing", "biot below 1"));
}

}  // namespace
}  // namespace talus
