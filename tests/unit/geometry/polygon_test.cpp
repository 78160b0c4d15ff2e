#include "geometry/polygon.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

namespace talus {
namespace {

using std::numbers::pi;

TEST(Polygon, ADiskKeepsItsAreaAndItsPlane) {
  const Vec3 pole = pole_of(30, 90);
  EXPECT_NEAR(pole[0], 0.5, 1e-15);
  EXPECT_NEAR(norm(area_vector(disk_facet({1, 2, 3}, 5 * pole, 2)) - 4 * pi * pole), 0, 1e-12);
}

TEST(Polygon, ConvexPartsFillAnyStarOnce) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share(0.1, 1);
  for (int count = 3; count < 40; ++count) {
    const auto [first, second] = axes_across(pole_of(90 * share(random), 360 * share(random)));
    std::vector<Vec3> corners;
    corners.reserve(count);
    for (int i = 0; i < count; ++i)
      corners.push_back(share(random) * (std::cos(2 * pi * i / count) * first + std::sin(2 * pi * i / count) * second));
    double sum = 0;
    for (const Facet& part : convex_parts(corners, 1e-9).value_or(std::vector<Facet>())) sum += area(part);
    EXPECT_NEAR(sum, area(corners), 1e-12) << count;
  }
}

TEST(Polygon, AnOutlineThatCrossesItselfHasNoParts) {
  EXPECT_FALSE(convex_parts({{0, 0, 0}, {3, 2, 0}, {3, 0, 0}, {0, 1, 0}}, 1e-9));
  EXPECT_FALSE(convex_parts({{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {0, 1, 0}}, 1e-9));
}

}  // namespace
}  // namespace talus
