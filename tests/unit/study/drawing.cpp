#include <gmock/gmock.h>

#include "study/designs.hpp"
#include "study/distribution.hpp"
#include "study/random_field.hpp"
#include "study/statistics.hpp"

namespace talus {
namespace {

TEST(Distribution, ALognormalOneHasTheMomentsOfTheQuantity) {
  const Distribution law{Study::Law::lognormal, 20, 6};
  std::vector<double> values(20000);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = law.quantile((i + 0.5) / values.size());
  EXPECT_NEAR(mean_of(values), 20, 1e-3);
  EXPECT_NEAR(std::sqrt(variance_of(values)), 6, 5e-3);
  EXPECT_NEAR(std::log(law.at_score(1) / law.at_score(0)), 0.29356, 1e-5);
}

TEST(Distribution, TheIntervalOfAShareIsClopperAndPearsons) {
  EXPECT_EQ(share_interval(0, 100)[0], 0);
  EXPECT_NEAR(share_interval(0, 100)[1], 1 - std::pow(0.025, 0.01), 1e-12);
  EXPECT_NEAR(share_interval(1, 20)[0], 1 - std::pow(0.975, 0.05), 1e-12);
  EXPECT_EQ(share_interval(7, 7)[1], 1);
  EXPECT_EQ(normal_score(0), -HUGE_VAL);
}

TEST(Designs, IndependentPointsDependOnTheSeedAndNotOnTheirCount) {
  Points many = independent_points(50, 3, 7);
  many.resize(10);
  EXPECT_EQ(many, independent_points(10, 3, 7));
  EXPECT_NE(many, independent_points(10, 3, 8));
}

TEST(Designs, EachStratumHasOnePoint) {
  for (const auto design : {latin_hypercube_points, sobol_points}) {
    const Points points = design(64, 6, 3);
    for (int axis = 0; axis < 6; ++axis) {
      std::set<int> strata;
      for (const auto& point : points) strata.insert(static_cast<int>(64 * point[axis]));
      EXPECT_EQ(strata.size(), 64);
    }
    EXPECT_NE(points, design(64, 6, 4));
  }
}

TEST(Designs, ScramblingKeepsSobolsPointsANet) {
  std::set<std::array<int, 2>> squares;
  for (const auto& point : sobol_points(64, 2, 9)) squares.insert({int(8 * point[0]), int(8 * point[1])});
  EXPECT_EQ(squares.size(), 64);
}

TEST(RandomField, OneFieldHasItsCorrelationAlongSpaceAndNoTilt) {
  const RandomField field(5, {20, 2, 7});
  const std::vector<Vec3> lags{{0, 0, 0}, {10, 0, 0}, {20, 2, 0}, {20, -2, 0}, {0, 1, 3.5}};
  std::vector<double> sums(lags.size());
  constexpr int count = 4000;
  for (int i = 0; i < count; ++i) {
    const int row = i / 64;
    const Vec3 at{5e5 + 93.7 * (i % 64), -9.13 * row, 0.37 * i};
    const double here = field.at(at);
    for (std::size_t lag = 0; lag < lags.size(); ++lag) sums[lag] += here * field.at(at + lags[lag]) / count;
  }
  EXPECT_THAT(sums, testing::Pointwise(testing::DoubleNear(0.07), {1.0, 0.7788, 0.1353, 0.1353, 0.6065}));
}

TEST(RandomField, ItIsContinuousAndConstantAlongAnEndlessAxis) {
  const RandomField field(11, {HUGE_VAL, 2, 0});
  EXPECT_EQ(field.at({0, 0.3, 0}), field.at({1e4, 0.3, 0}));
  EXPECT_NEAR(field.at({0, 3 - 1e-9, 0}), field.at({0, 3 + 1e-9, 0}), 1e-7);
  EXPECT_NE(field.at({0, 0.3, 0}), RandomField(12, {HUGE_VAL, 2, 0}).at({0, 0.3, 0}));
}

TEST(Statistics, RanksCountTiesByTheirMean) {
  EXPECT_DOUBLE_EQ(rank_correlation({1, 2, 3, 4}, {1, 8, 27, 1000}), 1);
  EXPECT_DOUBLE_EQ(rank_correlation({1, 2, 3, 4}, {5, 5, 0, 0}), -2 / std::sqrt(5));
  EXPECT_DOUBLE_EQ(quantile_of({4, 1, 2}, 0.75), 3);
}

}  // namespace
}  // namespace talus
