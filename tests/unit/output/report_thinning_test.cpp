#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "model/series.hpp"
#include "output/report/frames.hpp"
#include "output/report/misfit.hpp"
#include "output/report/packing.hpp"
#include "output/report/page.hpp"

namespace talus::report {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;

std::vector<double> times_of(const Trace& trace) {
  std::vector<double> times;
  for (const Trace::Reading& reading : trace.readings()) times.push_back(reading.time);
  return times;
}

TEST(ReportTrace, KeepsAllOfAShortHistory) {
  Trace trace(20);
  for (const double time : {0, 1, 2, 3, 4, 5, 6}) trace.add({0, time, time < 4 ? 1 : -time});
  EXPECT_THAT(times_of(trace), ElementsAre(0, 1, 2, 3, 4, 5, 6));
}

TEST(ReportTrace, KeepsTheEndsAndTheSpikesOfALongOne) {
  for (const std::size_t capacity : {40, 41, 43}) {
    Trace trace(capacity);
    for (int step = 0; step < 100000; ++step) {
      trace.add({0, 1.0 * step, step == 31337 ? 9 : step == 77001 ? -9 : std::sin(step)});
      if (step < 500) {
        ASSERT_LE(trace.readings().size(), capacity);
      }
    }
    const std::vector<double> times = times_of(trace);
    EXPECT_LE(times.size(), capacity);
    EXPECT_GE(times.size(), capacity / 2);
    EXPECT_TRUE(std::ranges::is_sorted(times));
    EXPECT_THAT(times, IsSupersetOf({0, 31337, 77001, 99999}));
  }
}

/// Of frames whose content is their number.
std::vector<int> numbers_of(const Frames& frames) {
  std::istringstream text(frames.json().text());
  std::vector<int> numbers;
  char separator = 0;
  for (int number = 0; text >> separator >> number;) numbers.push_back(number);
  return numbers;
}

TEST(ReportFrames, ThinEvenlyAroundStageEndsAndPeaks) {
  Frames frames(20, 1000);
  for (int number = 0; number < 1000; ++number)
    frames.add({number <= 123 ? 0 : 1, {number == 777 ? 1.0 : 0.0}, number});
  const std::vector<int> kept = numbers_of(frames);
  EXPECT_EQ(kept.size(), 20);
  EXPECT_THAT(kept, IsSupersetOf({0, 123, 777, 999}));
  for (std::size_t i = 1; i < kept.size(); ++i) EXPECT_LT(kept[i] - kept[i - 1], 150);
}

TEST(ReportFrames, StayWithinTheirBytesThoughEachEndsAStage) {
  Frames frames(64, 15);
  for (int number = 100; number < 200; ++number) frames.add({number, {}, number});
  EXPECT_EQ(numbers_of(frames).size(), 5);
  EXPECT_THAT(numbers_of(frames), Contains(199));
  EXPECT_EQ(frames.offered(), 100);
}

Value measured(std::vector<double> times, std::vector<double> values, double scale) {
  return {std::make_shared<Series>(Series::Definition{"gps", std::move(times), std::move(values), false, {}, {}}),
          scale};
}

TEST(ReportMisfit, ComparesASeriesAtItsOwnTimesWithinTheRun) {
  Misfit misfit(measured({-5, 0, 2.5, 10, 20, 99}, {50, 0, 1, 7, 10, 50}, 2), {}, 20);
  misfit.add({0, 0, 123});
  misfit.add({1, 0, 0});
  misfit.add({1, 10, 10});
  misfit.add({1, 20, 20});
  const Misfit::Statistics found = misfit.statistics();
  EXPECT_EQ(found.count, 4);
  EXPECT_DOUBLE_EQ(found.mean(), (0.5 - 4) / 4);
  EXPECT_DOUBLE_EQ(found.root_mean_square(), std::sqrt((0.25 + 16) / 4));
  EXPECT_DOUBLE_EQ(found.largest, -4);
}

TEST(ReportMisfit, ComparesTheLastOfSteadyStages) {
  Misfit misfit(Value(3), {}, 20);
  misfit.add({0, 0, 100});
  misfit.add({1, 0, 5});
  EXPECT_EQ(misfit.statistics().count, 1);
  EXPECT_DOUBLE_EQ(misfit.statistics().mean(), 2);
}

TEST(ReportPacking, SpansTheRangeAndMarksGaps) {
  const std::vector<double> values{-1, 0, NAN, 1};
  EXPECT_EQ(pack_reals(values, 1).text(), R"({"count":4,"low":-1,"high":1,"digits":1,"codes":"Af/+"})");
  EXPECT_EQ(pack_reals(std::vector{2.5, 2.5}, 2).text(), R"({"count":2,"low":2.5,"high":2.5,"digits":0,"codes":""})");
  EXPECT_EQ(pack_integers(std::vector{1, 64}).text(), R"({"count":2,"digits":2,"codes":"ABBA"})");
}

TEST(ReportPage, HoldsAnyTextAsText) {
  const std::string title = "</script><b>{data}\xff";
  const Json data = Json::object({{"title", title}, {"gap", std::nan("")}});
  EXPECT_EQ(plain_members(data.text()).value().at("title"), "</script><b>{data}\uFFFD");
  const std::string page = page_text(title, data.text());
  EXPECT_THAT(page, HasSubstr("<h1>&lt;/script&gt;&lt;b&gt;{data}"));
  EXPECT_THAT(page, Not(HasSubstr("<b>")));
}

}  // namespace
}  // namespace talus::report
