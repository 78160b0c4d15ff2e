#include "study/methods.hpp"

#include <gmock/gmock.h>

#include <numbers>

namespace talus {
namespace {

using Values = std::vector<double>;
using enum Study::Type;

/// A formula in place of a case. Where it gives NaN, the run does not finish.
class Formula : public Runner {
 public:
  explicit Formula(std::function<Values(const Values&)> formula) : formula_(std::move(formula)) {}

  std::vector<Run> run(const std::vector<Sample>& samples) override {
    std::vector<Run> runs;
    for (const Sample& sample : samples) {
      const Values found = formula_(sample.values);
      const bool is_finished = !std::isnan(found[0]);
      runs.push_back({++count,
                      sample,
                      is_finished ? ExitStatus::done : ExitStatus::no_convergence,
                      "",
                      {found[0]},
                      is_finished ? found : Values()});
    }
    return runs;
  }

  int count = 0;

 private:
  std::function<Values(const Values&)> formula_;
};

Distribution normal(double mean, double deviation) { return {Study::Law::normal, mean, deviation}; }
Distribution range(double low, double high) { return {.low = low, .high = high}; }

/// The parameters are a, b, c, ..., and the output y, which fails below 0.
Plan plan_of(Study::Type type, const std::vector<Distribution>& laws, const Values& starts = {}) {
  Plan plan;
  plan.settings.type = type;
  for (const Distribution& law : laws) {
    const int axis = plan.dimension();
    plan.parameters.push_back({.place = {.key = std::string(1, 'a' + axis)},
                               .distribution = law,
                               .start = starts.empty() ? 0 : starts[axis]});
  }
  plan.outputs.push_back({.name = "y"});
  plan.failure = Limit{};
  return plan;
}

double figure(const Findings& findings, const Findings::Path& path) {
  for (const auto& [own, value] : findings.figures) {
    if (own == path) return std::holds_alternative<int>(value) ? std::get<int>(value) : std::get<double>(value);
  }
  throw std::out_of_range(path.back());
}

TEST(Sobol, FindsTheIndicesOfIshigamisFunction) {
  const Distribution turn = range(-std::numbers::pi, std::numbers::pi);
  Plan plan = plan_of(sobol, {turn, turn, turn});
  plan.settings.samples = 2048;
  Formula formula([](const Values& x) {
    return Values{100 + std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) + 7 * std::pow(std::sin(x[1]), 2)};
  });
  const Findings found = carry_out(plan, formula);
  EXPECT_NEAR(figure(found, {"outputs", "y", "first_order", "a"}), 0.3139, 0.02);
  EXPECT_NEAR(figure(found, {"outputs", "y", "first_order", "b"}), 0.4424, 0.02);
  EXPECT_NEAR(figure(found, {"outputs", "y", "first_order", "c"}), 0, 0.02);
  EXPECT_NEAR(figure(found, {"outputs", "y", "total", "c"}), 0.2437, 0.02);
}

TEST(Morris, TellsLinearFromInteractingAndIdleParameters) {
  Plan plan = plan_of(morris, {range(0, 2), range(-1, 1), range(-1, 1), normal(0, 1)});
  plan.settings.samples = 200;
  Formula formula([](const Values& x) { return Values{-3 * x[0] + x[1] * x[2]}; });
  const Findings found = carry_out(plan, formula);
  EXPECT_EQ(formula.count, 1000);
  EXPECT_NEAR(figure(found, {"outputs", "y", "mean_effect", "a"}), -6, 1e-12);
  EXPECT_NEAR(figure(found, {"outputs", "y", "effect_deviation", "a"}), 0, 1e-12);
  // The effect of b is 2 c, with c at -1, -1/3, 1/3 and 1.
  EXPECT_NEAR(figure(found, {"outputs", "y", "mean_absolute_effect", "b"}), 4.0 / 3, 0.19);
  EXPECT_NEAR(figure(found, {"outputs", "y", "effect_deviation", "b"}), 2 * std::sqrt(5.0 / 9), 0.2);
  EXPECT_EQ(figure(found, {"outputs", "y", "mean_absolute_effect", "d"}), 0);
}

TEST(Form, APlaneTakesOneStep) {
  Formula formula([](const Values& x) { return Values{x[0] - x[1]}; });
  const Findings found = carry_out(plan_of(form, {normal(30, 4), normal(15, 3)}), formula);
  EXPECT_NEAR(figure(found, {"reliability_index"}), 3, 1e-9);
  EXPECT_NEAR(figure(found, {"design_point", "a"}), 20.4, 1e-6);
  EXPECT_NEAR(figure(found, {"importance", "b"}), 0.36, 1e-9);
  EXPECT_EQ(formula.count, 10);
}

TEST(Form, SettlesOnALimitSoCurvedThatPlainIterationDoesNot) {
  Formula formula([](const Values& x) { return Values{std::pow(x[0], 3) + std::pow(x[1], 3) - 18}; });
  double least = HUGE_VAL;
  for (int step = -5000; step < 10000; ++step) {
    const double a = 1e-3 * step;
    least = std::min(least, std::hypot(a - 10, std::cbrt(18 - a * a * a) - 9.9) / 5);
  }
  EXPECT_NEAR(figure(carry_out(plan_of(form, {normal(10, 5), normal(9.9, 5)}), formula), {"reliability_index"}), least,
              0.003);
}

TEST(Form, DrawsBackFromRunsThatDoNotFinish) {
  Formula formula([](const Values& x) { return Values{x[0] > 2.5 ? no_value : std::exp(2) - std::exp(x[0])}; });
  EXPECT_NEAR(figure(carry_out(plan_of(form, {normal(0, 1), normal(0, 1)}), formula), {"reliability_index"}), 2, 0.003);
}

TEST(Form, BearsARoughOutput) {
  Formula formula([](const Values& x) {
    return Values{0.3 + 0.08 * x[0] + 0.06 * x[1] + 3e-3 * std::sin(1e4 * (x[0] + 3 * x[1]))};
  });
  EXPECT_NEAR(figure(carry_out(plan_of(form, {normal(0, 1), normal(0, 1)}), formula), {"reliability_index"}), 3, 0.06);
  EXPECT_LE(formula.count, 40);
}

TEST(Form, GivesNoIndexForALimitOutOfReach) {
  for (const auto& margin :
       std::vector<std::function<double(double)>>{[](double a) { return a + 2; }, [](double) { return 1; },
                                                  [](double a) { return a < -0.3 ? no_value : a + 0.9; }}) {
    Formula formula([&](const Values& x) { return Values{margin(x[0])}; });
    EXPECT_THROW(carry_out(plan_of(form, {range(-1, 1)}), formula), Error);
  }
}

TEST(Interval, HasTheIndexOfTheHengyangDam) {
  // Geofluids 2017, article 8745894, with the cohesion in kPa.
  Formula formula([](const Values& x) { return Values{8.37773e6 * x[0] + 25552 * x[1] - 2.83188e6}; });
  const Findings found = carry_out(plan_of(interval, {range(0.3959, 0.5774), range(18.2, 67.2)}), formula);
  EXPECT_NEAR(figure(found, {"interval_index"}), 1.685, 5e-4);
  EXPECT_LE(formula.count, 16);
}

TEST(Interval, FindsADiagonalThatOvertakesTheWorstCorner) {
  Formula formula([](const Values& x) { return Values{std::min(3 + x[0], 4 - x[0] * std::abs(x[0]))}; });
  EXPECT_NEAR(figure(carry_out(plan_of(interval, {range(-1, 1)}), formula), {"interval_index"}), 2, 0.002);
}

TEST(Interval, ACollapseIsAFailureAndAFailedCentreIsNegative) {
  Formula collapsing([](const Values& x) { return Values{x[0] < -0.6 ? no_value : 5 + x[0]}; });
  EXPECT_NEAR(figure(carry_out(plan_of(interval, {range(-1, 1)}), collapsing), {"interval_index"}), 0.6, 0.002);
  Formula failed([](const Values& x) { return Values{x[0] < 0.5 ? no_value : x[0] - x[1] - 2.5}; });
  EXPECT_NEAR(figure(carry_out(plan_of(interval, {range(-1, 1), range(-1, 1)}), failed), {"interval_index"}), -1.25,
              0.002);
}

TEST(Interval, WarnsOfAnOutputThatIsNotMonotonic) {
  Formula formula([](const Values& x) { return Values{1 + x[0] * x[0]}; });
  const Findings found = carry_out(plan_of(interval, {range(-1, 1)}), formula);
  EXPECT_EQ(figure(found, {"interval_index"}), HUGE_VAL);
  EXPECT_THAT(found.warnings, testing::Contains(testing::HasSubstr("not monotonic")));
}

/// Of a line through (0, 1), (1, 2) and (2, 6), each with a deviation of 0.5.
Values line_residuals(const Values& x) { return {2 * (x[0] - 1), 2 * (x[0] + x[1] - 2), 2 * (x[0] + 2 * x[1] - 6)}; }

TEST(Calibration, HasTheErrorsOfALinearRegression) {
  Formula formula(line_residuals);
  const Findings found = carry_out(plan_of(calibration, {range(-10, 10), range(0.1, 100)}, {-10, 80}), formula);
  EXPECT_NEAR(figure(found, {"best", "a"}), 0.5, 2e-3);
  EXPECT_NEAR(figure(found, {"best", "b"}), 2.5, 2e-3);
  EXPECT_NEAR(figure(found, {"standard_error", "a"}), 0.5 * std::sqrt(5.0 / 6), 1e-3);
  EXPECT_NEAR(figure(found, {"standard_error", "b"}), 0.5 * std::sqrt(0.5), 1e-3);
  EXPECT_NEAR(figure(found, {"correlation", "a", "b"}), -std::sqrt(0.6), 1e-6);
  EXPECT_THAT(found.warnings, testing::IsEmpty());
}

TEST(Calibration, StopsAtABoundAndNamesWhatTheDataLeaveOpen) {
  Formula formula(line_residuals);
  const Findings found =
      carry_out(plan_of(calibration, {range(-10, 10), range(0, 2), range(0, 1)}, {5, 0.3, 0.5}), formula);
  EXPECT_NEAR(figure(found, {"best", "a"}), 1, 2e-3);
  EXPECT_EQ(figure(found, {"best", "b"}), 2);
  EXPECT_EQ(figure(found, {"standard_error", "c"}), HUGE_VAL);
  EXPECT_THAT(found.warnings, testing::ElementsAre(testing::HasSubstr("b: the best value is a bound"),
                                                   testing::HasSubstr("c: the observations say next to nothing")));
}

TEST(Calibration, FollowsRosenbrocksValleyPastRunsThatDoNotFinish) {
  Formula formula([](const Values& x) {
    return Values{x[1] < -0.3 ? no_value : 100 * (x[1] - x[0] * x[0]), 10 * (1 - x[0])};
  });
  const Findings found = carry_out(plan_of(calibration, {range(-3, 3), range(-3, 3)}, {-1.2, 1}), formula);
  EXPECT_NEAR(figure(found, {"best", "a"}), 1, 1e-3);
  EXPECT_NEAR(figure(found, {"best", "b"}), 1, 1e-3);
}

}  // namespace
}  // namespace talus
