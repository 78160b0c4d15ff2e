#include "analysis/growth.hpp"

#include <fmt/format.h>

#include <numbers>

#include "cover/advance.hpp"
#include "cover/tips.hpp"

namespace talus {
namespace {

/// Radians. A slighter kink is the error of the factors, and would only cut slivers.
constexpr double least_kink = 1e-3;

/// Compression along a crack turns the end of a straight step back, by the kink times a gain (Cotterell and Rice 1980).
/// Above a gain of 1, steps along the greatest hoop stress zigzag ever more widely. From 1.5 to 2 the kink passes over
/// to the one that leaves no sliding at the step's end.
double kink_of(const TipIntensity& tip, double length) {
  const double opening = std::max(tip.factors[0], 0.0);
  const double pushback = -4 * std::sqrt(2 * length / std::numbers::pi) * tip.stress_along;
  const double heeded = tip.has_grown ? std::clamp(4 * pushback - 6 * opening, 0.0, std::max(pushback, 0.0)) : 0;
  const double angle = greatest_hoop_stress({opening + heeded, tip.factors[1]}).angle;
  return std::abs(angle) < least_kink ? 0 : angle;
}

}  // namespace

std::vector<Sheet> due_growth(const Simulation& simulation, const State& state, std::optional<double> increment) {
  const Space& space = simulation.space();
  std::vector<Advance> advances;
  for (const TipIntensity& tip : tip_intensities(space, state, simulation.stage(), true)) {
    if (tip.toughness == 0 || !(greatest_hoop_stress(tip.factors).intensity >= tip.toughness)) continue;
    const double length = increment.value_or(tip.cell_size);
    advances.push_back({tip.part, tip.corner, tip.at - space.painting().origin(),
                        length * turned_by(tip.heading, kink_of(tip, length))});
  }
  // Sums may differ in their last digit from rank to rank, and geometry must not.
  space.ranks().broadcast(advances);
  return advances.empty() ? std::vector<Sheet>() : advance_tips(space.painting(), simulation.standing(), advances);
}

void check_increment(const Entry& stage, std::optional<double> increment, const Case& model) {
  const double least = std::max(0.01 * model.cover.finest_size(), 1e3 * model.tolerance());
  if (increment && *increment < least)
    stage.find("increment")
        ->fail(fmt::format("it is far below the finest cells, of {:g} m", model.cover.finest_size()),
               "Give about their size, or refine the cover");
}

}  // namespace talus
