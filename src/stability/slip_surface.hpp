#pragma once

#include "stability/assessment.hpp"
#include "stability/section.hpp"

namespace talus {

/// A slip surface from one end to the other, in local points with x rising.
struct SlipSurface {
  std::vector<Vec3> corners;
  /// If set, it follows this circle between its two corners.
  std::optional<Circle> circle{};

  /// The arc below a chord that subtends `angle` (radians). Empty if it would overhang.
  static std::optional<SlipSurface> arc(const Vec3& from, const Vec3& to, double angle);
  /// The lower half.
  static SlipSurface of(const Circle& circle);

  /// As at least `count` straight parts.
  std::vector<Vec3> divided(int count) const;
  /// The part of it that lies in the ground; without corners if there is none.
  SlipSurface within(const Section& section) const;
};

}  // namespace talus
