#pragma once

#include "physics/state.hpp"

namespace talus {

/// The stress intensity factors (Pa m^0.5) at the tip of a fracture, or in 3D at a point of its front.
struct TipIntensity {
  /// Of Case::fracture_parts.
  int part = 0;
  /// In 2D: the corner of the part's sheets that leads, 0 or 1.
  int corner = 0;
  /// In the case's coordinates.
  Vec3 at;
  /// Of unit length, in the fracture's plane and out of it.
  Vec3 heading;
  /// Opening, sliding and tearing.
  Vec3 factors;
  /// Of the ground ahead, or 0 if it has none; and the size of its cell.
  double toughness = 0;
  double cell_size = 0;
  /// On the walls behind it: the stress along them less that across them (Pa), known as T.
  double stress_along = 0;
  bool has_grown = false;
};

/// Where a tip's hoop stress is greatest: the angle from its heading (radians, anticlockwise), and the intensity there.
struct Kink {
  double angle;
  double intensity;
};

Kink greatest_hoop_stress(const Vec3& factors);

/// Of all tips in the ground that stands, or of those that may grow. Collective, and the same on all ranks.
std::vector<TipIntensity> tip_intensities(const Space& space, const State& state, int stage, bool only_growing = false);

}  // namespace talus
