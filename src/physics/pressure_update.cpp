#include "physics/pressure_update.hpp"

#include <algorithm>

namespace talus {
namespace {

static double env(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; }
static const double LF = env("LF", 1), LOGU = env("LOGU", 1), DRY = env("DRY", 0.7), DS = env("DS", 1);

/// The greatest share of a change at which `is_within` holds, to a few percent.
template <class Predicate>
double greatest_share(const Predicate& is_within) {
  if (is_within(1.0)) return 1;
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 40 && high - low > 0.01 * high * (1 - low); ++halving) {
    (is_within((low + high) / 2) ? low : high) = (low + high) / 2;
  }
  return high;
}

}  // namespace

double restrained_change(const Retention& retention, double pressure, double change, double fall) {
  if (retention.is_always_saturated() || std::min(pressure, pressure + change) >= 0) return change;
  const Wetness wetness = retention.at(pressure);
  const Dual<1> conductivity = wetness.conductivity;
  fall *= LF;
  const double foreseen = std::abs(change) * (1 + fall * conductivity.slope[0]);
  const double growth = conductivity.slope[0] / conductivity.value;
  if (change > 0 && growth > 0 && LOGU > 0) change = std::log1p(growth * change) / growth;
  change = std::max(change, -(std::max(pressure, 0.0) + 5e3 + DRY * std::max(-pressure, 0.0)));
  return change * greatest_share([&](double share) {
           const Wetness then = retention.at(pressure + share * change);
           return std::abs(share * change + fall * (then.conductivity.value - conductivity.value)) <= 1.05 * foreseen &&
                  std::abs(then.saturation.value - wetness.saturation.value) <= DS;
         });
}

}  // namespace talus
