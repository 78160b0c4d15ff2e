#pragma once

#include "space/space.hpp"

namespace talus {

struct FracturePlace {
  /// -1 on all ranks but the one that owns the crack.
  int crack = -1;
  /// Local.
  Vec3 point;
  /// On any rank; it is not if nothing of the fracture stands.
  bool found = false;
};

/// The nearest place on a fracture to each of some points in the case's coordinates. Collective.
std::vector<FracturePlace> locate_on_fracture(const Space& space, int fracture, const std::vector<Vec3>& positions);

}  // namespace talus
