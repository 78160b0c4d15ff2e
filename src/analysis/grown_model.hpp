#pragma once

#include "space/space.hpp"

namespace talus {

/// A case with the sheets that its fractures have grown, and its cover cut by them. Terms then need to know nothing of
/// growth.
class GrownModel {
 public:
  /// `whole` is that of the case as it was read, or of an earlier growth; it need not outlive this. Collective.
  GrownModel(const Space& whole, const std::vector<Sheet>& sheets);
  GrownModel(const GrownModel&) = delete;
  GrownModel& operator=(const GrownModel&) = delete;

  const Space& whole() const { return space_; }

 private:
  Case model_;
  Painting painting_;
  Cover cover_;
  Space space_;
};

}  // namespace talus
