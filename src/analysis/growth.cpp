#include "analysis/growth.hpp"

#include <fmt/format.h>

#include "cover/advance.hpp"
#include "cover/tips.hpp"

namespace talus {
namespace {

/// Radians. A slighter kink is the error of the factors, and would only cut slivers.
constexpr double least_kink = 1e-3;

}  // namespace

std::vector<Sheet> due_growth(const Simulation& simulation, const State& state, std::optional<double> increment) {
  const Space& space = simulation.space();
  std::vector<Advance> advances;
  for (const TipIntensity& tip : tip_intensities(space, state, simulation.stage(), true)) {
    const Kink kink = greatest_hoop_stress(tip.factors);
    if (tip.toughness == 0 || !(kink.intensity >= tip.toughness)) continue;
    advances.push_back({tip.part, tip.corner, tip.at - space.painting().origin(),
                        increment.value_or(tip.cell_size) *
                            turned_by(tip.heading, std::abs(kink.angle) < least_kink ? 0 : kink.angle)});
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
