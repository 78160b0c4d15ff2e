#include "boundary/well_posed.hpp"

#include "built_case.hpp"

namespace talus {
namespace {

std::string block(const std::string& more) {
  return "[model]\nspace = 'plane_strain'\nphysics = ['mechanics', 'flow']\n[cover]\nsize = 1\nshift = 0.3\n"
         "[material.rock]\ndensity = 2000\nyoung = 1e7\npoisson = 0.3\nporosity = 0.1\nconductivity = 1e-6\n"
         "[[stage]]\nname = 'first'\ntype = 'steady'\n" +
         region("block", "box = [[0, 0], [6, 4]]") + more;
}

std::string condition(const std::string& on, const std::string& keys) {
  return "[[condition]]\non = '" + on + "'\n" + keys + "\n";
}

void check_held(const std::string& more) {
  const BuiltCase built(block(more));
  check_supports(built.space, find_masses(built.ranks, built.cover), 0);
}

TEST(WellPosedOnRanks, NamesTheWayInWhichABlockCanMove) {
  check_held(condition("bottom", "support = 'roller'") + condition("left", "ux = 0"));
  EXPECT_THAT([] { check_held(condition("bottom", "support = 'roller'")); }, refuses("slide along x"));
  EXPECT_THAT([] { check_held(condition("bottom", "ux = 0") + condition("left", "uy = 0")); }, refuses("turn"));
  EXPECT_THAT([] { check_held(condition("bottom", "support = 'fixed'") + region("loose", "box = [[7, 2], [8, 3]]")); },
              refuses("region \"loose\" at (7."));
}

TEST(WellPosedOnRanks, RefusesConditionsThatContradictEachOther) {
  const auto check = [](const std::string& more) { check_values(BuiltCase(block(more)).space, 0); };
  check(condition("bottom", "support = 'fixed'\nhead = 0") + condition("bottom", "uy = 0\npore_pressure = 0"));
  EXPECT_THAT([&] { check(condition("sides", "support = 'roller'") + condition("left", "ux = 0.1")); },
              refuses("conflicts", "displacements"));
  EXPECT_THAT([&] { check(condition("left", "reservoir = 3") + condition("left", "head = 2")); },
              refuses("conflicts", "pore pressures"));
}

TEST(WellPosedOnRanks, HoldsWaterThatNoPressureReachesAtItsMeanHead) {
  const auto held = [](const std::string& more) {
    const BuiltCase built(block("[initial]\npore_pressure = 0\n" + more));
    double lowest = HUGE_VAL;
    const auto pressures = undetermined_pressures(built.space, 0, State::initial(built.space).unknowns);
    for (const auto& [node, pressure] : pressures[Field::pressure]) {
      const Vec3 position = built.space.position(built.space.nodes(Field::pressure).point_of(node));
      lowest = std::min(lowest, built.model.surroundings.head_from_pressure(pressure, position));
    }
    return built.ranks.min(lowest);
  };
  const std::string parted = region("gap", "box = [[2, -1], [2.1, 5]]", "void") + condition("left", "head = 9");
  EXPECT_NEAR(held(parted), 2, 1e-12);
  EXPECT_THAT([&] { held(parted + condition("right", "inflow = 1e-9")); }, refuses("no steady state"));
  EXPECT_THAT([&] { held(""); }, refuses("no pressure prescribed anywhere"));
}

}  // namespace
}  // namespace talus
