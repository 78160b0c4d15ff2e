#pragma once

#include "material/joint.hpp"

namespace talus {

/// Results hold these as numbers from 0.
enum class JointState { bonded, stuck, sliding, open };

/// A point of a fracture. Jumps are the side that the normal points to less the other, and count from the initial
/// stress.
struct JointPoint {
  Vec3 jump;
  /// Effective, and along the normal in tension.
  Vec3 traction;
  /// The parts of the jump that stay without load.
  Vec3 slip;
  double dilation = 0;
  /// By how much the walls are further apart than the closed joint would be.
  double parting = 0;
  /// By how much the elements on its two sides are further apart than `jump` says. It vanishes as the cover is refined.
  double mismatch = 0;
  JointState state = JointState::stuck;
  bool is_broken = false;

  Vec3 inelastic_jump(const Vec3& normal) const { return slip + (dilation + parting) * normal; }
};

/// The joint lies in series with a spring that stands for the rock: traction = held - stiffness * jump.
struct JointLoading {
  Vec3 normal;
  Vec3 held;
  /// Pa/m
  double stiffness = 0;
  Vec3 initial_traction{};
  double strength_divisor = 1;
};

/// The point at the end of a step from `settled`, and in `slopes` the derivative of its jump with respect to `held`. An
/// intact bond stretches at its tensile strength; breaking it is left to the caller.
JointPoint respond(const Joint& joint, const JointPoint& settled, const JointLoading& loading, Tensor& slopes);

/// Where a linearised law puts a point, and the state in which it was linearised.
struct JointForesight {
  Vec3 jump;
  Vec3 traction;
  JointState state = JointState::stuck;
};

/// As respond(), for the law linearised at its point nearest to a foresight. Slip that turns back would pass straight
/// into sliding the other way, and Newton's method would swing between the two. So nearness is then measured with a
/// softer spring, which makes the point stick first, as in a primal-dual active set method.
JointPoint respond_linearly(const Joint& joint, const JointPoint& settled, const JointLoading& loading,
                            const JointForesight& foreseen, double soft_stiffness, Tensor& slopes);

/// The shear stress that a point can carry under its present normal stress.
double shear_strength(const Joint& joint, const JointPoint& point, const Vec3& normal);

}  // namespace talus
