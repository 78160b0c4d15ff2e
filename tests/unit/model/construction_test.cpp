#include "built_case.hpp"

namespace talus {
namespace {

std::string two_lifts(const std::string& second, const std::string& third) {
  const auto stage = [](const std::string& name, const std::string& keys) {
    return "[[stage]]\nname = '" + name + "'\ntype = 'steady'\n" + keys + "\n";
  };
  return flow_case("plane_strain", "size = 0.7\nshift = 0.3") + region("low", "box = [[0, 0], [4, 1]]") +
         region("high", "box = [[0, 1], [4, 2]]") + stage("first", "") + stage("second", second) +
         stage("third", third);
}

TEST(Construction, HasWhatIsAddedAbsentBefore) {
  const Case model = parse_case(two_lifts("add = 'high'", "remove = ['low']"), "case.toml");
  EXPECT_THAT(model.stages[0].standing.regions, testing::ElementsAre(Standing::original, Standing::absent));
  EXPECT_THAT(model.stages[1].standing.regions, testing::ElementsAre(Standing::original, 1));
  EXPECT_THAT(model.stages[2].standing.regions, testing::ElementsAre(Standing::absent, 1));
}

TEST(Construction, RefusesWhatCannotBeDone) {
  EXPECT_THAT([] { parse_case(two_lifts("add = 'high'", "add = 'high'"), "case.toml"); }, refuses("there already"));
  EXPECT_THAT([] { parse_case(two_lifts("remove = 'hihg'", ""), "case.toml"); }, refuses("hihg", "high"));
}

TEST(ConstructionOnRanks, BaresTheGroundUnderWhatIsRemoved) {
  const BuiltCase built(two_lifts("remove = 'high'", "add = 'high'\nremove = 'low'"));
  const auto length_of = [&built](int stage, const std::string& name) {
    const auto index =
        std::ranges::find(built.model.boundaries, name, &Boundary::name) - built.model.boundaries.begin();
    const Cover cover = standing_cover(built.ranks, built.painting, built.cover, built.model.stages[stage].standing);
    double length = 0;
    for (const SurfaceFace& face : cover.surface) length += face.boundaries[index] ? area(face.facet) : 0;
    return built.ranks.sum(length);
  };
  EXPECT_NEAR(length_of(1, "ground"), 4, 1e-9);
  EXPECT_NEAR(length_of(1, "high"), 4, 1e-9);
  EXPECT_NEAR(length_of(1, "sides"), 2, 1e-9);
  // A roof is not open to the sky.
  EXPECT_NEAR(length_of(2, "low"), 4, 1e-9);
  EXPECT_NEAR(length_of(2, "ground"), 4, 1e-9);
}

}  // namespace
}  // namespace talus
