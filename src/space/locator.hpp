#pragma once

#include "space/space.hpp"

namespace talus {

/// A point to be found, in the case's coordinates.
struct SoughtPoint {
  Vec3 position;
  /// How far outside the model it may lie, in cells.
  double slack;
};

struct Location {
  /// -1 on all ranks but the one that owns the element.
  int element = -1;
  /// On any rank.
  bool found = false;
};

/// Rounded coordinates, facets and resampled terrain move a surface point by about this much of a cell.
inline constexpr double surface_slack = 0.1;

/// The element that holds each point, or is nearest. The choice does not depend on the partition. Collective.
std::vector<Location> locate(const Ranks& ranks, const Painting& painting, const Cover& cover,
                             const std::vector<SoughtPoint>& points);
inline std::vector<Location> locate(const Space& space, const std::vector<SoughtPoint>& points) {
  return locate(space.ranks(), space.painting(), space.cover(), points);
}

/// A rank's bid for a point. The least wins: by distance, then by minus the size, then by the element's key.
using Claim = std::array<double, 5>;
inline constexpr Claim no_claim{std::numeric_limits<double>::infinity()};

Claim claim_for(const Cover& cover, int element, double distance, double size);
/// Leaves each claim only on the rank that wins it, and returns whether any rank made one. Collective.
std::vector<bool> settle_claims(const Ranks& ranks, std::vector<Claim>& claims);

}  // namespace talus
