#include "base/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>

namespace talus {

double find_root(const std::function<double(double)>& function, double low, double high) {
  if (high < low) std::swap(low, high);
  const double at_low = function(low);
  const double at_high = function(high);
  // Rounding can move a root that lies on an end just outside.
  if (!(low < high && at_low * at_high < 0)) return std::abs(at_low) <= std::abs(at_high) ? low : high;
  const auto is_narrow = [width = 1e-13 * (high - low)](double a, double b) { return b - a <= width; };
  std::uintmax_t most_iterations = 100;
  const auto [a, b] =
      boost::math::tools::toms748_solve(function, low, high, at_low, at_high, is_narrow, most_iterations);
  return (a + b) / 2;
}

}  // namespace talus
