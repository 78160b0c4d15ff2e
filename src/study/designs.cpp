#include "study/designs.hpp"

#include <boost/random/sobol.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <numeric>

#include "study/draws.hpp"

namespace talus {
namespace {

/// Keeps the draws for different ends apart.
enum Use { for_points, for_strata, for_scrambling, for_paths };

int whole_below(int end, Draws& draws) { return boost::random::uniform_int_distribution<int>(0, end - 1)(draws); }

/// std::shuffle differs from one standard library to the next.
std::vector<int> shuffled_numbers(int count, Draws& draws) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (int last = count - 1; last > 0; --last) std::swap(numbers[last], numbers[whole_below(last + 1, draws)]);
  return numbers;
}

/// Each binary digit is flipped or not by a draw that depends on the digits before it.
double scrambled(std::uint64_t fraction, int axis, int seed) {
  constexpr int digits = 32;
  std::int64_t before = 1;
  std::uint64_t result = 0;
  for (int place = 0; place < digits; ++place) {
    const std::uint64_t digit = (fraction >> (63 - place)) & 1;
    result = 2 * result + (digit ^ (Draws({seed, for_scrambling, axis, before})() & 1));
    before = 2 * before + static_cast<std::int64_t>(digit);
  }
  return std::ldexp(static_cast<double>(result) + 0.5, -digits);
}

}  // namespace

Points independent_points(int count, int dimension, int seed) {
  Points points(count, std::vector<double>(dimension));
  for (int index = 0; index < count; ++index) {
    Draws draws({seed, for_points, index, 0});
    for (double& coordinate : points[index]) coordinate = draws.share();
  }
  return points;
}

Points latin_hypercube_points(int count, int dimension, int seed) {
  Points points(count, std::vector<double>(dimension));
  for (int axis = 0; axis < dimension; ++axis) {
    Draws draws({seed, for_strata, axis, 0});
    const std::vector<int> strata = shuffled_numbers(count, draws);
    for (int index = 0; index < count; ++index)
      points[index][axis] = std::min((strata[index] + draws.share()) / count, std::nextafter(1.0, 0.0));
  }
  return points;
}

Points sobol_points(int count, int dimension, int seed) {
  boost::random::sobol sequence(dimension);
  Points points(count, std::vector<double>(dimension));
  // Boost leaves out the origin, without which no power of two of the points is balanced.
  for (int index = 0; index < count; ++index) {
    for (int axis = 0; axis < dimension; ++axis)
      points[index][axis] = scrambled(index > 0 ? sequence() : 0, axis, seed);
  }
  return points;
}

MorrisPath morris_path(int number, int dimension, int levels, int seed) {
  Draws draws({seed, for_paths, number, 0});
  std::vector<int> point(dimension);
  for (int& level : point) level = whole_below(levels, draws);
  MorrisPath path{{point}, shuffled_numbers(dimension, draws)};
  for (const int axis : path.axes) {
    point[axis] = (point[axis] + levels / 2) % levels;
    path.points.push_back(point);
  }
  return path;
}

}  // namespace talus
