#include "model/series.hpp"

#include <unistd.h>

#include <fstream>

#include "built_case.hpp"
#include "model/read_series.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

constexpr double day = 86400;

ReadSeries read(const std::string& keys, const std::string& rows = "") {
  const auto folder = std::filesystem::path(testing::TempDir()) / ("talus_series_" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "rain.csv") << "date,rain\n" << rows;
  ReadSeries series = read_series(parse_toml(keys, "case.toml"), {folder, 0});
  std::filesystem::remove_all(folder);
  return series;
}

TEST(Series, InterpolatesAndKeepsItsEnds) {
  const Series series = read("points = [[1, 10], [3, 20]]\nscale = 2\nunit = 'cm'\noffset = 1").series;
  EXPECT_DOUBLE_EQ(series.at(0), 1.2);
  EXPECT_DOUBLE_EQ(series.at(2), 1.3);
  EXPECT_DOUBLE_EQ(series.integral(0, 4), 1.2 + 2.6 + 1.4);
  EXPECT_EQ(series.next_change(1), 3);
  EXPECT_EQ(series.next_change(3), HUGE_VAL);
}

TEST(Series, StepsAndRepeats) {
  const Series series = read("points = [[0, 5], [1, 0]]\ninterpolation = 'step'\nrepeat = 4").series;
  EXPECT_EQ(series.just_before(9), 5);
  EXPECT_EQ(series.at(9), 0);
  EXPECT_EQ(series.at(8), 5);
  EXPECT_DOUBLE_EQ(series.integral(0.5, 12.25), 2.5 + 10 + 1.25);
  EXPECT_EQ(series.next_change(5), 8);
}

TEST(Series, TurnsTotalsIntoRatesAndKnowsItsSpan) {
  const ReadSeries rain =
      read("file = 'rain.csv'\nunit = 'mm'\ntotals = true", "1970-01-01,10\n1970-01-03,4\n1970-01-04,1\n");
  EXPECT_DOUBLE_EQ(rain.series.at(day), 0.005 / day);
  EXPECT_DOUBLE_EQ(rain.series.integral(0, 4 * day), 0.015);
  rain.require_until(4 * day);
  EXPECT_THAT([&] { rain.require_until(5 * day); }, refuses("rain.csv ends"));
}

TEST(Series, MindsMissingValuesOnlyWithinTheRun) {
  const std::string rows = "1970-01-01,1\n1970-01-02,2\n1970-01-03,-999\n1970-01-04,6\n";
  read("file = 'rain.csv'", rows).require_until(day);
  EXPECT_THAT([&] { read("file = 'rain.csv'", rows).require_until(1.5 * day); }, refuses("rain.csv:4", "missing"));
  EXPECT_EQ(read("file = 'rain.csv'\nmissing = 'zero'", rows).series.at(2 * day), 0);
  EXPECT_EQ(read("file = 'rain.csv'\nmissing = 'interpolate'\ninterpolation = 'step'", rows).series.at(2 * day), 4);
}

TEST(Value, AsAFluxLosesNothingUnderEitherScheme) {
  const auto series = std::make_shared<Series>(read("points = [[0, 0], [2.5, 7], [4, 1]]").series);
  const Value flux(series, 2);
  double last = 0;
  double total = 0;
  for (const TimeStep& step : {TimeStep::backward_euler(0, 1), TimeStep::bdf2(1, 3, 1), TimeStep::bdf2(3, 4.5, 2)}) {
    total += last = step.carry * last + step.weight * flux.rate({}, step);
  }
  EXPECT_NEAR(total, 2 * series->integral(0, 4.5), 1e-13);
}

}  // namespace
}  // namespace talus
