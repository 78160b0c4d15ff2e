#pragma once

#include <memory>

#include "base/halo.hpp"
#include "cover/tips.hpp"

namespace talus {

/// A tip with singular patches, or its view from one element.
struct SingularTip {
  std::shared_ptr<const Tip> tip;
  /// Its place among those that have them.
  int index = 0;
  /// The rank and the element that hold it.
  Halo::Owner leader{};
  /// At which its functions are about 1.
  double radius = 0;
  /// For an element whose cell does not hold the tip: a point in it, and the angle there. Its functions go on from that
  /// without a jump, all over the cell.
  std::optional<std::pair<Vec3, double>> anchor{};

  double angle_to(const Vec3& point) const {
    if (!anchor) return tip->angle_to(point);
    return anchor->second + angle_between(anchor->first - tip->point(), point - tip->point());
  }
};

}  // namespace talus
