#pragma once

#include "space/space.hpp"

// What the analyses of safety find. Positions are in the case's coordinates.

namespace talus {

/// The ground that slides.
struct Slide {
  /// m3; in a plane model, m2.
  double volume = 0;
  /// The greatest, straight down from the surface (m).
  double depth = 0;
  Vec3 centre;
};

/// How ground moves as it collapses.
struct Mechanism : Slide {
  /// At the local nodes, as a share of the fastest movement.
  NodalValues movement;
  /// Where it is fastest.
  int region = 0;
  Vec3 fastest;
};

struct Reduction {
  double time = 0;
  /// Without a mechanism, it is the greatest that was tried.
  double factor = 0;
  std::optional<Mechanism> mechanism;
  /// The equilibria on the way: the root mean square of the displacement (m), and the divisor of the strength.
  std::vector<std::array<double, 2>> path;
};

struct Circle {
  Vec3 centre;
  double radius = 0;
};

/// Of a method of slices.
struct Slip : Slide {
  double time = 0;
  double factor = 0;
  std::optional<double> interslice_ratio;
  /// The part of the surface that lies in the ground, with x rising.
  std::vector<Vec3> polyline;
  std::optional<Circle> circle;
};

struct Assessment {
  std::optional<Reduction> reduction{};
  std::optional<Slip> slip{};

  /// That of the strength reduction if there is one, and NaN if there is neither.
  double factor() const { return reduction ? reduction->factor : slip ? slip->factor : std::nan(""); }
};

}  // namespace talus
