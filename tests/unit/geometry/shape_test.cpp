#include "geometry/shape.hpp"

#include <gtest/gtest.h>

#include <random>

#include "geometry/terrain.hpp"

namespace talus {
namespace {

TEST(Ball, ContainsWhatIsWellInsideAlsoUnderItsEdgesAndCorners) {
  for (const int dimension : {2, 3}) {
    const ShapePointer ball = ball_shape({}, 1, 64, dimension);
    // A lattice, so that rays pass exactly through the poles and along meridians.
    for (int index = 0; index < 11 * 11 * (dimension == 3 ? 11 : 1); ++index) {
      const std::array steps{index % 11 - 5, index / 11 % 11 - 5, dimension == 3 ? index / 121 - 5 : 0};
      const Vec3 point = 0.22 * Vec3(steps[0], steps[1], steps[2]);
      if (std::abs(norm(point) - 1) > 0.01) ASSERT_EQ(ball->contains(point), norm(point) < 1) << index;
    }
  }
}

TEST(Polygon, FindsWhereItCrossesItselfButLetsEdgesTouch) {
  EXPECT_EQ(self_crossing({{0, 0}, {2, 2}, {2, 0}, {0, 2}}), Vec3(1, 1));
  EXPECT_FALSE(self_crossing({{0, 0}, {4, 0}, {4, 2}, {2, 0}, {0, 2}}));
}

TEST(Band, HasItsLengthTimesItsThickness) {
  EXPECT_NEAR(area(band_outline({{0, 0}, {3, 4}, {10, 4}}, 0.5)), 12 * 0.5, 1e-12);
}

double volume_under(const HeightGrid& grid) {
  double volume = 0;
  for (const Facet& triangle : grid.triangles(grid.bounds(), {}))
    volume += area_vector(triangle)[2] * mean_point(triangle)[2];
  return volume;
}

HeightGrid rough_grid(unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> bump(0, 3);
  HeightGrid grid{{500000, 3400000}, {1, 1}, 53, 41, {}};
  for (int node = 0; node < 53 * 41; ++node) grid.heights.push_back(100 + 0.7 * (node % 53) + bump(random));
  grid.find_squares();
  return grid;
}

TEST(HeightGrid, KeepsItsVolumeAndItsRectangleWhenCoarsened) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    const HeightGrid fine = rough_grid(seed);
    const HeightGrid coarse = fine.coarsened(3.3 + seed);
    EXPECT_LT(coarse.heights.size(), fine.heights.size() / 8);
    EXPECT_NEAR(volume_under(coarse) / volume_under(fine), 1, 1e-4);
    EXPECT_NEAR(coarse.bounds().high[0], fine.bounds().high[0], 1e-8);
  }
}

TEST(Terrain, EndsWhereItsRasterHasNoData) {
  HeightGrid top = rough_grid(0);
  top.heights[20 * 53 + 20] = std::nan("");
  top.find_squares();
  const ShapePointer terrain = terrain_shape(top, HeightGrid::level(top.bounds(), 50), {});
  EXPECT_TRUE(terrain->contains({500021.5, 3400020, 60}));
  EXPECT_FALSE(terrain->contains({500020.5, 3400020.5, 60}));
  EXPECT_TRUE(terrain->is_beyond_rim({500020.5, 3400020.5, 60}));
  EXPECT_EQ(top.rim().size(), 8);
}

}  // namespace
}  // namespace talus
