#include <gmock/gmock.h>

#include "study/column_history.hpp"
#include "study/journal.hpp"

namespace talus {
namespace {

/// Gravity settles it by 5, which is reset; then it swings.
ColumnHistory swinging(std::vector<bool> in_stage) {
  ColumnHistory history(std::move(in_stage));
  history.add(0, 0, -5);
  history.begin_stage(1, 0, true);
  for (const auto& [time, value] : {std::pair{2.0, 1.0}, {3, no_value}, {4, -3}, {6, 2}}) history.add(1, time, value);
  return history;
}

TEST(ColumnHistory, ExtremesAreOfTheChosenStages) {
  const ColumnHistory history = swinging({false, true});
  EXPECT_EQ(history.taken(Study::Take::last), 2);
  EXPECT_EQ(history.taken(Study::Take::min), -3);
  EXPECT_EQ(history.taken(Study::Take::peak), 3);
  EXPECT_EQ(swinging({true, true}).taken(Study::Take::min), -5);
  EXPECT_EQ(swinging({true, false}).taken(Study::Take::last), -5);
}

TEST(ColumnHistory, InterpolationStartsFromAResetAndBridgesGaps) {
  const ColumnHistory history = swinging({true, true});
  EXPECT_EQ(history.at(0), 0);
  EXPECT_EQ(history.at(1), 0.5);
  EXPECT_EQ(history.at(3), -1);
  EXPECT_EQ(history.at(6 + 1e-12), 2);
  EXPECT_EQ(swinging({true, false}).at(0), -5);
}

TEST(ColumnHistory, TheFirstPassageLiesBetweenSteps) {
  const ColumnHistory history = swinging({false, true});
  EXPECT_DOUBLE_EQ(history.first_passage({0, 0.5, false}, Study::Take::max), 1);
  EXPECT_DOUBLE_EQ(history.first_passage({0, -1, true}, Study::Take::min), 3);
  EXPECT_DOUBLE_EQ(history.first_passage({0, 1.5, false}, Study::Take::peak), 3.25);
  EXPECT_TRUE(std::isnan(history.first_passage({0, 2, false}, Study::Take::max)));
}

TEST(ColumnHistory, ThinningKeepsASpike) {
  ColumnHistory history({true});
  for (int step = 0; step < 5000; ++step) history.add(0, step, step == 1234 ? 9 : std::sin(step));
  const TimeCurve curve = history.thinned(100);
  EXPECT_LE(curve.times.size(), 101);
  EXPECT_THAT(curve.values, testing::Contains(9));
  EXPECT_TRUE(std::ranges::is_sorted(curve.times));
}

TEST(Journal, RunsComeBackExactlyAndATornLineIsPassedOver) {
  const talus::Run run{
      7, {{0.1 + 0.2, 1e-300}, 2}, ExitStatus::no_convergence, "a \"line\"\nand \xff", {no_value, -HUGE_VAL}};
  const std::string line = journal_line(run);
  const auto runs = parse_journal(line + line.substr(0, line.size() - 3) + "\n\n" + line);
  ASSERT_EQ(runs.size(), 2);
  EXPECT_EQ(runs[1].sample, run.sample);
  EXPECT_EQ(runs[1].status, run.status);
  EXPECT_THAT(runs[1].outputs, testing::ElementsAre(testing::IsNan(), -HUGE_VAL));
}

}  // namespace
}  // namespace talus
