#include "model/read_case.hpp"

#include <random>

#include "built_case.hpp"
#include "model/formula.hpp"

namespace talus {
namespace {

std::string block() {
  return flow_case("plane_strain", "size = 1") + region("block", "polygon = [[0, 0], [4, 0], [4, 2], [0, 2]]") + R"(
[series.level]
points = [[0, "1 m"], ["1 d", "150 cm"]]
[[stage]]
name = "rain"
type = "transient"
duration = "2 d"
[[condition]]
name = "lake"
on = "left"
reservoir = { series = "level" }
[probe.well]
at = [1, 1]
)";
}

Case read(const std::string& more, const std::vector<std::string>& overrides = {}) {
  return parse_case(block() + more, "case.toml", overrides);
}

TEST(Case, TakesOverridesByPathAndByName) {
  const Case model = read("", {"cover.size=[0.5, 2]", "stage.rain.duration=3 h", "condition.lake.on=['left', 'right']",
                               "output.fields=false"});
  EXPECT_EQ(model.cover.size, Vec3(0.5, 2));
  EXPECT_EQ(model.stages[0].end(), 10800);
  EXPECT_EQ(model.conditions[0].on.count(), 2);
  EXPECT_FALSE(model.output.fields);
  EXPECT_THAT([] { read("", {"stage.rian.duration=1"}); }, refuses("--set: stage.rian.duration", "mean \"rain\""));
  EXPECT_THAT([] { read("", {"cover.size=-1"}); }, refuses("--set: cover.size", "above 0"));
}

TEST(Case, RefusesWhatIsNotBuiltOrNotDefined) {
  EXPECT_THAT([] { read(plain_joint + fracture("f", "polyline = [[0, 0], [1, 1]]\ngrow = true")); },
              refuses("grow", "no material can crack"));
  EXPECT_THAT([] { read("", {"model.physics=['heat']"}); }, refuses("\"thermal\" is missing"));
  EXPECT_THAT([] { read("[initial]\nvelocity = [0, 0]"); }, refuses("no dynamic stage"));
  EXPECT_THAT([] { read("", {"format=2"}); }, refuses("newer Talus"));
  EXPECT_THAT([] { read("[[condition]]\non = 'top'\nrain = { series = 'level' }"); }, refuses("is a length", "totals"));
  EXPECT_THAT([] { read("[[condition]]\non = 'top'\nrain = 0\nstages = ['dry']"); }, refuses("no stage \"dry\""));
  EXPECT_THAT([] { read("[probe.'../up']\nat = [1, 1]"); }, refuses("not safe"));
  EXPECT_THAT([] { read("[" + std::string(1000, '.') + "]"); }, refuses("more than 32 parts"));
}

TEST(Case, IsReadOrRefusedAsBadInputHoweverItIsMistyped) {
  const std::string letters = "[]{}=,.\"'#\n-e09 xn";
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = block();
    text.replace(random() % text.size(), random() % 3, random() % 2, letters[random() % letters.size()]);
    try {
      parse_case(text, "case.toml");
    } catch (const InputError& error) {
      ++refused;
      ASSERT_THAT(error.what(), testing::StartsWith("case.toml"));
    }
  }
  EXPECT_GT(refused, 500);
}

double formula(const std::string& text, const Vec3& position = {}) {
  return Formula({.kind = Entry::Kind::text, .text = text}).at(position, 2);
}

TEST(Formula, FollowsTheUsualRules) {
  EXPECT_EQ(formula("-2^2"), -4);
  EXPECT_DOUBLE_EQ(formula("log(exp(t)) * cos(pi)"), -2);
  EXPECT_EQ(formula("x <= y ? max(z, 1) : 0", {1, 2, 3}), 3);
  EXPECT_EQ(formula("0.1 * (y - 3400000)", {0, 3400001}), 0.1);
  EXPECT_THAT([] { formula("1,5 * x"); }, refuses("not one expression"));
  EXPECT_THAT([] { formula("x = 1"); }, refuses("not one expression"));
  EXPECT_THAT([] { formula("depth"); }, refuses("depth"));
  EXPECT_THAT([] { formula("1 / x"); }, refuses("no finite value"));
}

}  // namespace
}  // namespace talus
