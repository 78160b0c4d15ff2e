#include <gtest/gtest.h>

#include <random>

#include "material/joint_point.hpp"

namespace talus {
namespace {

constexpr double spring = 1e9;

Joint rough_joint() {
  Joint joint;
  joint.cohesion = 2e5;
  joint.tension = 1e5;
  joint.tan_friction = 0.7;
  joint.tan_dilation = 0.2;
  joint.shear_compliance = 2e-9;
  joint.bandis = {1e-3, 1e6, -5e5};
  return joint;
}

JointPoint pushed(const Joint& joint, const Vec3& held, const JointPoint& settled = {}) {
  Tensor slopes;
  return respond(joint, settled, {Vec3::axis(2), held, spring}, slopes);
}

TEST(Joint, IsBondedThenSlidesOnCoulombsLineOrOpens) {
  const Joint joint = rough_joint();
  EXPECT_EQ(pushed(joint, {1e5, 0, -1e6}).state, JointState::bonded);
  const JointPoint slid = pushed(joint, {3e7, 4e7, -1e6});
  EXPECT_EQ(slid.state, JointState::sliding);
  EXPECT_NEAR(std::hypot(slid.traction[0], slid.traction[1]), 2e5 - 0.7 * slid.traction[2], 1e-3);
  EXPECT_NEAR(slid.dilation, 0.2 * norm(slid.slip), 1e-15);
  EXPECT_EQ(pushed(joint, {0, 0, 1e7}).traction[2], 1e5);
  JointPoint broken;
  broken.is_broken = true;
  EXPECT_EQ(norm(pushed(joint, {1e5, 0, 1e7}, broken).traction), 0);
  EXPECT_EQ(pushed(joint, {0, 0, -1e6}, broken).state, JointState::stuck);
}

TEST(Joint, SlopesMatchDifferences) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> stress(-3e6, 3e6);
  for (int trial = 0; trial < 400; ++trial) {
    Joint joint = rough_joint();
    if (trial % 2 == 0) joint.bandis.reset();
    JointPoint settled;
    settled.is_broken = trial % 3 == 0;
    const Vec3 held{stress(random), stress(random), stress(random)};
    Tensor slopes;
    respond(joint, settled, {Vec3::axis(2), held, spring}, slopes);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 nudge = Vec3::axis(axis);
      const Vec3 difference = pushed(joint, held + nudge, settled).jump - pushed(joint, held - nudge, settled).jump;
      EXPECT_LT(norm(slopes * nudge - difference / 2) * spring, 1e-6) << trial;
    }
  }
}

}  // namespace
}  // namespace talus
