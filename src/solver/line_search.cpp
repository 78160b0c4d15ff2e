#include "solver/line_search.hpp"

#include <cmath>

namespace talus {

double search_line(double first_slope, const std::function<double(double share)>& slope) {
  const double level = 0.5 * std::abs(first_slope);
  double share = 1;
  double found = slope(share);
  if (found <= level) return share;
  double low = 0;
  double at_low = -std::abs(first_slope);
  double high = 1;
  double at_high = found;
  for (int trial = 0; trial < 10 && !(std::abs(found) <= level); ++trial) {
    const double secant = std::isfinite(at_high) ? at_low / (at_low - at_high) : 0;
    share = std::lerp(low, high, std::clamp(secant, 0.2, 0.8));
    found = slope(share);
    (found < 0 ? low : high) = share;
    (found < 0 ? at_low : at_high) = found;
  }
  return share;
}

}  // namespace talus
