#pragma once

#include <optional>
#include <vector>

#include "talus/base/vec3.hpp"

namespace talus {

enum class SliceMethod { bishop, janbu, spencer, morgenstern_price };

/// An upright slice, per metre of thickness.
struct Slice {
  /// The ends of its base, with x rising.
  Vec3 from;
  Vec3 to;
  /// The base's shear strength is bond + tan_friction * total normal force (N).
  double bond = 0;
  double tan_friction = 0;
  /// Of all that acts on it but its base and its neighbours; the moment is anticlockwise, about the origin.
  Vec3 load{};
  double moment = 0;

  void add_load(const Vec3& force, const Vec3& at) {
    load += force;
    moment += cross(at, force)[2];
  }
};

struct SliceBalance {
  double factor = 0;
  /// The peak of shear over normal force between the slices.
  double interslice_ratio = 0;
};

/// The slices slide whichever way their loads drive them. Bishop's method takes moments about `centre`. Empty if
/// nothing drives them, or if they balance only with a base that lifts off.
std::optional<SliceBalance> balance_slices(std::vector<Slice> slices, SliceMethod method, std::optional<Vec3> centre);

}  // namespace talus
