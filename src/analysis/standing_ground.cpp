#include "analysis/standing_ground.hpp"

namespace talus {

StandingGround::StandingGround(const Space& whole, int stage)
    : whole_(whole), regions_(whole.model().stages[stage].standing.regions) {
  if (std::ranges::count(regions_, Standing::original) == std::ssize(regions_)) return;
  const Stage& plan = whole.model().stages[stage];
  const Cover& cover = cover_.emplace(standing_cover(whole.ranks(), whole.painting(), whole.cover(), plan.standing));
  if (!whole.ranks().any(cover.owned_elements > 0))
    throw SharedError(InputError(plan.place, "no ground stands in this stage", "Check the stages' `add` and `remove`"));
  part_.emplace(whole.ranks(), whole.painting(), cover, regions_);
}

}  // namespace talus
