#pragma once

#include "analysis/grown_model.hpp"

namespace talus {

/// The part of the model that stands in a stage, as a space of its own. Terms then need to know nothing of
/// construction.
class StandingGround {
 public:
  /// Throws InputError if nothing stands. Collective.
  StandingGround(const Space& whole, int stage);
  /// This keeps the grown model alive.
  StandingGround(std::shared_ptr<const GrownModel> grown, int stage) : StandingGround(grown->whole(), stage) {
    grown_ = std::move(grown);
  }
  StandingGround(const StandingGround&) = delete;
  StandingGround& operator=(const StandingGround&) = delete;

  const Space& whole() const { return whole_; }
  /// Null unless fractures have grown.
  const std::shared_ptr<const GrownModel>& grown() const { return grown_; }
  const Space& space() const { return part_ ? *part_ : whole_; }
  /// Whether the same ground stands in another stage.
  bool serves(int stage) const { return whole_.model().stages[stage].standing.regions == regions_; }

 private:
  std::shared_ptr<const GrownModel> grown_;
  const Space& whole_;
  std::vector<int> regions_;
  std::optional<Cover> cover_;
  std::optional<Space> part_;
};

}  // namespace talus
