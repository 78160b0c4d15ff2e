#include "geometry/dissection.hpp"

#include <gtest/gtest.h>

#include <random>

#include "geometry/quadrature.hpp"

namespace talus {
namespace {

constexpr double tolerance = 1e-9;

Simplex unit_simplex(int dimension) { return {{Vec3{}, Vec3::axis(0), Vec3::axis(1), Vec3::axis(2)}, dimension}; }

/// Half of the seeds put the corners on a coarse lattice, so that facets touch, overlap and pass through corners.
std::vector<Dissection::Cutter> random_cutters(int dimension, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> coordinate(-0.5, 1.25);
  std::vector<Dissection::Cutter> cutters;
  while (cutters.size() < 1 + seed % 9) {
    Facet facet(dimension);
    for (Vec3& corner : facet) {
      for (int axis = 0; axis < dimension; ++axis) {
        corner[axis] = seed % 2 == 0 ? coordinate(random) : std::round(4 * coordinate(random)) / 4;
      }
    }
    if (area(facet) > 1e-3) cutters.push_back({facet, plane_of(facet)});
  }
  return cutters;
}

Dissection dissect(int dimension, const std::vector<Dissection::Cutter>& cutters) {
  std::vector<const Dissection::Cutter*> pointers;
  pointers.reserve(cutters.size());
  for (const auto& cutter : cutters) pointers.push_back(&cutter);
  return {unit_simplex(dimension), pointers, tolerance};
}

double volume_of(const Polytope& piece) {
  std::vector<Simplex> simplices;
  piece.triangulate(simplices);
  double volume = 0;
  for (const Simplex& simplex : simplices) volume += simplex.volume();
  return volume;
}

class RandomCuts : public testing::TestWithParam<int> {};

TEST_P(RandomCuts, FillTheCellAndCloseEveryPiece) {
  const int dimension = GetParam();
  const Simplex cell = unit_simplex(dimension);
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dissection dissection = dissect(dimension, random_cutters(dimension, seed));
    const std::vector<Polytope> pieces = dissection.take_pieces();
    // By the divergence theorem, a piece's faces give its volume only if none is missing or doubled.
    std::vector<double> enclosed(pieces.size());
    const auto add_face = [&](int piece, const Facet& facet, const Vec3& outward) {
      enclosed[piece] += area(facet) * dot(outward, facet[0] + Vec3{3, 5, 0}) / dimension;
    };
    for (const auto& [below, above, facet, normal] : dissection.contacts()) {
      add_face(below, facet, normal);
      add_face(above, facet, -normal);
    }
    for (int corner = 0; corner <= dimension; ++corner) {
      dissection.share_out(cell.facet(corner), [&](int piece, const Facet& part) {
        add_face(piece, part, SimplexFrame(cell).outward_normal(corner));
      });
    }
    double total = 0;
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      total += volume_of(pieces[piece]);
      ASSERT_NEAR(enclosed[piece], volume_of(pieces[piece]), 1e-8) << "seed " << seed;
    }
    ASSERT_NEAR(total, cell.volume(), 1e-12) << "seed " << seed;
  }
}

TEST_P(RandomCuts, CompressToARuleThatIsExactForQuadratics) {
  const int dimension = GetParam();
  const auto quadratic = [](const Vec3& at) {
    return 1 + at[0] - 3 * at[1] * at[1] + 5 * at[0] * at[1] + at[2] * (2 * at[0] + at[2]);
  };
  for (unsigned seed = 0; seed < 100; ++seed) {
    const std::vector<Polytope> pieces = dissect(dimension, random_cutters(dimension, seed)).take_pieces();
    std::vector<Simplex> simplices;
    for (std::size_t piece = 0; piece < pieces.size(); piece += 2) pieces[piece].triangulate(simplices);
    double exact = 0;
    for (const Simplex& simplex : simplices) {
      for (const auto& [point, weight] : gauss_rule(simplex)) exact += weight * quadratic(point);
    }
    double compressed = 0;
    for (const auto& [point, weight] : quadratic_rule(simplices, unit_simplex(dimension)))
      compressed += weight * quadratic(point);
    ASSERT_NEAR(compressed, exact, 1e-13) << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Dimensions, RandomCuts, testing::Values(2, 3));

TEST(Quadrature, IntegratesMonomialsOverSimplices) {
  for (const int degree : {2, 4, 5}) {
    std::vector<WeightedPoint> segment;
    std::vector<WeightedPoint> triangle;
    add_facet_rule(Facet{{0, 0}, {1, 0}}, degree, segment);
    add_facet_rule(unit_simplex(2).corners(), degree, triangle);
    const auto integral = [degree](const std::vector<WeightedPoint>& rule) {
      double sum = 0;
      for (const auto& [point, weight] : rule) sum += weight * std::pow(point[0], degree);
      return sum;
    };
    EXPECT_NEAR(integral(segment), 1.0 / (degree + 1), 1e-15);
    EXPECT_NEAR(integral(triangle), 1.0 / ((degree + 1) * (degree + 2)), 1e-15);
  }
  double second_moment = 0;
  for (const auto& [point, weight] : gauss_rule(unit_simplex(3))) second_moment += weight * point[2] * point[2];
  EXPECT_NEAR(second_moment, 1.0 / 60, 1e-15);
}

}  // namespace
}  // namespace talus
