#include <random>

#include "built_case.hpp"
#include "material/principal_axes.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

Strength strength_of(const std::string& keys) { return Strength::read(parse_toml(keys, "case.toml")); }

const Elasticity ground = Elasticity::of(2e7, 0.3);

Mandel random_stress(std::mt19937& random, bool is_sheet) {
  std::normal_distribution<double> normal(0, 1e5);
  Mandel stress = normal(random) * Mandel::identity();
  for (double& part : stress.parts) part += normal(random);
  if (is_sheet) stress[2] = stress[4] = stress[5] = 0;
  return stress;
}

class AnyStrength : public testing::TestWithParam<const char*> {};

TEST_P(AnyStrength, ReturnsToItsSurfaceWithATangentThatMatchesDifferences) {
  const Strength strength = strength_of(GetParam());
  std::mt19937 random(1);
  int yielded = 0;
  for (int sample = 0; sample < 600; ++sample) {
    const bool is_sheet = sample % 3 == 0;
    const Strength::Trial trial{random_stress(random, is_sheet), 1e-3, ground, {.divisor = 1.2}, is_sheet};
    MandelMatrix slopes;
    const auto found = strength.returned(trial, &slopes);
    if (!found) continue;
    ++yielded;
    EXPECT_GE(found->plastic_strain, trial.plastic_strain);
    const auto again = strength.returned({found->stress, found->plastic_strain, ground, trial.weakening, is_sheet});
    EXPECT_LT(again ? norm(again->stress - found->stress) : 0, 1e-3) << sample;
    if (!strength.softens())
      EXPECT_NEAR(strength.approach(found->stress, found->plastic_strain, trial.weakening), 1, 1e-6);

    const Mandel nudge = 1e-7 * random_stress(random, is_sheet);
    const auto stress_at = [&](double sign) {
      Strength::Trial moved = trial;
      moved.stress += sign * nudge;
      return strength.returned(moved).value_or(Strength::Return{moved.stress}).stress;
    };
    EXPECT_LT(norm(0.5 * (stress_at(1) - stress_at(-1)) - slopes * nudge), 1e-4 * norm(nudge)) << sample;
  }
  EXPECT_GT(yielded, 200);
}

INSTANTIATE_TEST_SUITE_P(
    Laws, AnyStrength,
    testing::Values("model = 'mohr_coulomb'\ncohesion = 2e4\nfriction = 30\ndilation = 10",
                    "model = 'mohr_coulomb'\ncohesion = 4e4\nfriction = 25\ntension = 1e4",
                    "model = 'mohr_coulomb'\ncohesion = 3e4\nfriction = 30\nresidual = { cohesion = 2e4, friction = "
                    "26, plastic_strain = 0.05 }",
                    "model = 'drucker_prager'\ncohesion = 2e4\nfriction = 30\ndilation = 10",
                    "model = 'drucker_prager'\ncohesion = 4e4\nfriction = 25\ndilation = 25\ntension = 1e4",
                    "model = 'tresca'\ncohesion = 3e4", "model = 'von_mises'\nyield_stress = 5e4\nhardening = 2e6"));

// With associated flow the return is the nearest admissible stress, so no other one makes an acute angle with the way
// back.
TEST(Strength, WithAssociatedFlowIsAProjectionOntoEdgesAndCorners) {
  for (const std::string model : {"mohr_coulomb", "drucker_prager"}) {
    const Strength strength =
        strength_of("model = '" + model + "'\ncohesion = 4e4\nfriction = 25\ndilation = 25\ntension = 1e4");
    std::mt19937 random(2);
    std::vector<std::array<Mandel, 2>> returns;
    for (int sample = 0; sample < 400; ++sample) {
      Mandel trial = random_stress(random, false);
      trial[3] = trial[4] = trial[5] = 0;
      if (const auto found = strength.returned({trial, 0, ground})) returns.push_back({trial, found->stress});
    }
    double worst = -HUGE_VAL;
    for (const auto& [trial, stress] : returns) {
      for (const auto& other : returns) {
        const Mandel back = trial - stress;
        const Mandel along = other[1] - stress;
        worst = std::max(worst, ground.twice_energy(back + along) - ground.twice_energy(back - along));
      }
    }
    EXPECT_LT(worst, 1e-6) << model;
  }
}

TEST(Strength, HasThePublishedFailureApproach) {
  const Strength zone = strength_of("model = 'mohr_coulomb'\ncohesion = 18e3\nfriction = 12");
  EXPECT_NEAR(zone.approach({{-4e5, -6e5, -4e5}}, 0, {}), 0.811898, 1e-6);
  EXPECT_NEAR(zone.approach({{-4e5, -4e5, -4e5}}, 0, {}), 0, 1e-12);
}

TEST(Strength, RefusesWhatCannotBe) {
  const std::string coulomb = "model = 'mohr_coulomb'\ncohesion = 1e4\nfriction = 20\n";
  EXPECT_THAT([&] { strength_of(coulomb + "dilation = 25"); }, refuses("dilation", "above the friction"));
  EXPECT_THAT([&] { strength_of(coulomb + "residual = { friction = 22, plastic_strain = 0.1 }"); },
              refuses("above the peak"));
  EXPECT_THAT([&] { strength_of("model = 'tresca'\ncohesion = 1e4\nfriction = 20"); }, refuses("friction", "unknown"));
}

}  // namespace
}  // namespace talus
