#include "study/variants.hpp"

#include <gmock/gmock.h>

#include "model/read_case.hpp"
#include "model/toml_text.hpp"
#include "study/planning.hpp"

namespace talus {
namespace {

CaseSource source_with(const std::string& study) {
  const std::string text = R"(
model = { space = "plane_strain", physics = ["flow", "heat"], start = 2024-05-01 }
cover = { size = 1 }
material.sand = { porosity = 0.4, conductivity = 1e-5, thermal = { conductivity = 2, heat_capacity = 2e6 } }
region = [{ name = "block", material = "sand", box = [[0, 0], [4, 1]] }]
series.level = { points = [[0, 3], [10, 4]], unit = "cm" }
condition = [{ name = "inlet", on = "left", head = { series = "level" }, temperature = 10 }]
stage = [{ name = "across", type = "steady" }]
[study]
output = [{ name = "flow", history = "left.inflow" }]
)" + study;
  return {"case.toml", text, {}, parse_toml(text, "case.toml")};
}

Plan plan_of(const CaseSource& source) {
  return plan_parameters(source, *case_of_entries(source.root, source.file).study);
}

TEST(Variants, QuantitiesAreInTheUnitOfTheirKey) {
  const CaseSource source = source_with(R"(
type = "monte_carlo"
samples = 1
parameter = [{ key = "condition.inlet.temperature", distribution = "normal", mean = "290 K", deviation = "2 K" },
             { key = "series.level.points.2.2", distribution = "uniform", range = ["10 mm", "70 mm"] },
             { key = "series.level.points.1.2", distribution = "uniform", range = [1, 3] }])");
  const Plan plan = plan_of(source);
  EXPECT_NEAR(plan.parameters[0].distribution.mean, 16.85, 1e-9);
  EXPECT_NEAR(plan.parameters[0].distribution.deviation, 2, 1e-9);
  const Sample middle = plan.sample_at({0.5, 0.5, 0.5});
  // A bare number counts in the series' own unit, as it would with --set.
  EXPECT_THAT(case_of(source, plan, middle, entries_of(source, plan, middle)).series[0]->values(),
              testing::Pointwise(testing::DoubleNear(1e-12), {0.02, 0.04}));
}

TEST(Variants, OnlyGeometryNeedsANewCover) {
  const CaseSource source = source_with(R"(
type = "sweep"
parameter = [{ key = "material.sand.porosity", values = [0.3, 0.4] }, { key = "region.block.box.2.1", values = [4, 5] },
             { key = "model.start", values = [2024-02-29, 1969-07-20T20:17:00] }])");
  const Plan plan = plan_of(source);
  const auto geometry = [&](const Sample& sample) {
    const Entry entries = entries_of(source, plan, sample);
    return geometry_of(entries, case_of(source, plan, sample, entries));
  };
  EXPECT_EQ(geometry({{0, 0, 0}}), geometry({{1, 0, 0}}));
  EXPECT_NE(geometry({{0, 0, 0}}), geometry({{0, 1, 0}}));
  EXPECT_EQ(settings_of(plan, {{0, 1, 0}})[2], "model.start=2024-02-29");
  EXPECT_EQ(settings_of(plan, {{0, 1, 1}})[2], "model.start=1969-07-20T20:17:00");
}

TEST(Variants, AMisspeltWordOrAWrongUnitInASweepIsRefusedAndAValueOutOfRangeIsNot) {
  const auto sweep = [](const std::string& parameter) {
    return plan_of(source_with("type = \"sweep\"\nparameter = [{" + parameter + "}]"));
  };
  EXPECT_THROW(sweep(R"(key = "solver.linear", values = ["direct", "feild_split"])"), InputError);
  EXPECT_THROW(sweep(R"(key = "cover.size", values = [1, "2 s"])"), InputError);
  EXPECT_EQ(sweep(R"(key = "material.sand.porosity", values = [1.4, 0.3])").parameters[0].numbers[0], 1.4);
}

}  // namespace
}  // namespace talus
