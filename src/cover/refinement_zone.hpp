#pragma once

#include "cover/painting.hpp"

namespace talus {

/// The box, region, boundary or fracture about which a refinement acts.
class RefinementZone {
 public:
  RefinementZone(const Painting& painting, const Refinement& refinement);

  /// Whether the zone, with its `distance`, comes within `radius` of a point.
  bool reaches(const Vec3& point, double radius) const;

 private:
  const Painting* painting_;
  const Refinement* refinement_;
  FacetSet surface_;
};

}  // namespace talus
