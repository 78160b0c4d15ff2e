#pragma once

#include "space/space.hpp"

namespace talus {

/// The part of the model that stands in a stage, as a space of its own. Terms then need to know nothing of
/// construction.
class StandingGround {
 public:
  /// Throws InputError if nothing stands. Collective.
  StandingGround(const Space& whole, int stage);
  StandingGround(const StandingGround&) = delete;
  StandingGround& operator=(const StandingGround&) = delete;

  const Space& space() const { return part_ ? *part_ : whole_; }
  /// Whether the same ground stands in another stage.
  bool serves(int stage) const { return whole_.model().stages[stage].standing.regions == regions_; }

 private:
  const Space& whole_;
  std::vector<int> regions_;
  std::optional<Cover> cover_;
  std::optional<Space> part_;
};

}  // namespace talus
