#pragma once

#include <span>

#include "material/strength_law.hpp"

namespace talus {

/// A flat part of a yield surface: normal . stress <= limit, with plastic strain along `flow`.
struct YieldPlane {
  Vec3 normal;
  Vec3 flow;
  double limit;
};

/// The cut-off on one principal stress.
inline YieldPlane tension_plane(int axis, double tension) { return {Vec3::axis(axis), Vec3::axis(axis), tension}; }

/// Returns a trial stress to the face, edge or corner of one to three planes, by Koiter's rule. Empty if one of them
/// would have to flow backwards.
std::optional<PrincipalStress> return_to_planes(const Vec3& trial, const Elasticity& elasticity,
                                                std::span<const YieldPlane> planes);

}  // namespace talus
