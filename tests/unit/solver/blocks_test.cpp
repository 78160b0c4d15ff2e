#include <fmt/format.h>

#include <numbers>

#include "built_case.hpp"
#include "physics/inertia.hpp"
#include "solver/blocks/ridges.hpp"
#include "solver/blocks/touches.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// A block of 1 by 0.5 (by 0.8) on a fixed floor.
std::string block_on_floor(int dimension) {
  const auto box = [dimension](const char* low, const char* high, double bottom, double top) {
    return dimension == 2 ? fmt::format("box = [[{}, {}], [{}, {}]]", low, bottom, high, top)
                          : fmt::format("box = [[{0}, {0}, {1}], [{2}, {3}, {4}]]", low, bottom, high,
                                        top > 0 ? "0.8" : high, top);
  };
  return fmt::format(R"(
[model]
space = "{}"
physics = ["mechanics"]
[cover]
size = 0.9
shift = 0.37
[material.rock]
density = 2000
young = 1e9
poisson = 0.25
[[stage]]
name = "motion"
type = "dynamic"
large_displacement = true
duration = 1
step = 0.1
[[condition]]
on = "bottom"
support = "fixed"
)",
                     dimension == 2 ? "plane_strain" : "3d") +
         plain_joint + region("floor", box("-0.3", "1.6", -0.3, 0)) + region("block", box("0", "1", 0, 0.5)) +
         fracture("seat", dimension == 2 ? "polyline = [[0, 0], [1, 0]]"
                                         : "polygon = [[0, 0, 0], [1, 0, 0], [1, 0.8, 0], [0, 0.8, 0]]");
}

Tensor turn_about(int axis, double angle) {
  const Vec3 first = Vec3::axis((axis + 1) % 3);
  const Vec3 second = Vec3::axis((axis + 2) % 3);
  return outer(Vec3::axis(axis), Vec3::axis(axis)) + outer(std::cos(angle) * first + std::sin(angle) * second, first) +
         outer(std::cos(angle) * second - std::sin(angle) * first, second);
}

class BlocksOnRanks : public testing::TestWithParam<int> {
 protected:
  /// Of the free block alone.
  NodalValues rigid_motion(const Frame& frame) const {
    NodalValues moved = space.zeros(displacement);
    for (int node = 0; node < space.nodes(displacement).local(); ++node) {
      const Vec3 arm = space.point_of(displacement, node) - blocks.centre_of(loose);
      if (blocks.block_at(node) == loose) add_at(moved, node, GetParam(), frame.shift + frame.rotation * arm - arm);
    }
    return moved;
  }

  Meetings meetings_on_way(const Walls& walls, const Vec3& from, const Vec3& to) const {
    const NodalValues start = rigid_motion({.shift = from});
    const NodalValues end = rigid_motion({.shift = to});
    return find_meetings(walls, {{&start, &end}, {&unturned, &unturned}}, {}, {}, 0);
  }

  Vec3 force_on_block(const Touches& touches) const {
    const NodalValues forces = touches.contact_forces();
    Vec3 sum;
    for (int node = 0; node < space.nodes(displacement).owned(); ++node) {
      if (blocks.block_at(node) == loose) sum += vector_at(forces, node, GetParam());
    }
    space.ranks().sum(sum.components);
    return sum;
  }

  BuiltCase built{block_on_floor(GetParam())};
  const Space& space = built.space;
  BlockFrames blocks{space, 0, mass_matrix(space, {}, State::initial(space))};
  int loose = blocks.is_held(0) ? 1 : 0;
  Vec3 up = Vec3::axis(GetParam() - 1);
  std::vector<Frame> unturned{2};
};

TEST_P(BlocksOnRanks, FindALargeTurnAndLeaveNoDeformation) {
  ASSERT_EQ(blocks.count(), 2);
  EXPECT_NEAR(blocks.mass_of(loose), GetParam() == 2 ? 1000 : 800, 1e-8);
  const Frame frame{GetParam() == 2 ? turn_about(2, 2.8) : turn_about(0, 1.1) * turn_about(2, -2.0), {30, -7}};
  const NodalValues moved = rigid_motion(frame);
  const std::vector<Frame> found = blocks.fit(moved, unturned);
  EXPECT_LT(angle_between(found[loose].rotation, frame.rotation), 1e-10);
  EXPECT_THAT(blocks.deformation(moved, found), testing::Each(testing::DoubleNear(0, 1e-10)));
}

TEST_P(BlocksOnRanks, MeetTheFloorOverTheirWholeBaseHoweverFast) {
  const Walls walls(space, blocks);
  const Meetings found = meetings_on_way(walls, 3 * up + Vec3{0.2, 0}, -20 * up + Vec3{0.2, 0});
  double base = 0;
  for (const Meeting& meeting : found.solid) {
    if (walls.wall_of(meeting.point).block != loose || meeting.point >= walls.wall_of(meeting.point).end_point ||
        dot(meeting.normal, up) < 0.99)
      continue;
    base += walls.points()[meeting.point].area;
    EXPECT_NEAR(meeting.gaps[0], 3, 1e-9);
    EXPECT_NEAR(meeting.gaps[1], -20, 1e-9);
  }
  EXPECT_NEAR(space.ranks().sum(base), GetParam() == 2 ? 1 : 0.8, 2e-3);
  EXPECT_TRUE(meetings_on_way(walls, up, 0.1 * up).solid.empty());
}

TEST_P(BlocksOnRanks, SlideOnCoulombsConeWithATangentThatMatchesDifferences) {
  const Walls walls(space, blocks);
  const Vec3 way = GetParam() == 2 ? Vec3{0.01, -1e-6} : Vec3{0.008, 0.006, -1e-6};
  Touches touches(walls, unturned);
  touches.add(meetings_on_way(walls, {}, way).solid);
  const auto true_force = [&](const Vec3& shift) {
    touches.move(rigid_motion({.shift = shift}));
    touches.linearise();
    return force_on_block(touches);
  };
  const Vec3 force = true_force(way);
  const Vec3 along = way - dot(way, up) * up;
  ASSERT_GT(dot(force, up), 0);
  EXPECT_LT(norm(force / dot(force, up) - up + std::tan(std::numbers::pi / 6) / norm(along) * along), 1e-9);

  const Vec3 nudge = GetParam() == 2 ? Vec3{1e-7, 1e-11} : Vec3{1e-7, -2e-7, 1e-11};
  touches.move(rigid_motion({.shift = way + nudge}));
  const Vec3 foreseen = force_on_block(touches) - force;
  EXPECT_LT(norm(true_force(way + nudge) - force - foreseen), 1e-3 * norm(foreseen));
}

INSTANTIATE_TEST_SUITE_P(Dimensions, BlocksOnRanks, testing::Values(2, 3));

TEST(Ridges, LeadTowardsWhatLiesAmongTheirNormals) {
  const std::vector corner{Vec3::axis(0), Vec3::axis(1), Vec3::axis(2)};
  const Vec3 diagonal = Vec3{1, 1, 1} / std::sqrt(3);
  EXPECT_TRUE(lies_among(diagonal, corner));
  EXPECT_FALSE(lies_among(diagonal, std::span(corner).first(2)));
  EXPECT_TRUE(lies_among({0.6, 0.8}, std::span(corner).first(2)));
  EXPECT_FALSE(lies_among({-0.6, 0.8}, corner));
}

/// A point at a fixed jump is a contact whose ground is rigid.
TEST(InteriorPoint, EndsOnTheLawOfItsJointInEveryState) {
  Joint joint;
  joint.cohesion = 2e4;
  joint.tension = 1e4;
  joint.tan_friction = 0.6;
  joint.tan_dilation = 0.1;
  joint.normal_compliance = 1e-10;
  joint.shear_compliance = 3e-10;
  const InteriorPoint::Law law{&joint, false, Vec3::axis(2), 1e10, {3e3, 0, -5e4}};
  const std::map<JointState, Vec3> jumps{{JointState::bonded, {1e-6, 2e-6, -1e-6}},
                                         {JointState::sliding, {3e-4, -4e-4, 1e-5}},
                                         {JointState::open, {1e-5, 0, 1e-3}}};
  for (const auto& [state, jump] : jumps) {
    Tensor slopes;
    const JointPoint want =
        respond(joint, {}, {law.normal, law.traction_before + law.stiffness * jump, law.stiffness, law.traction_before},
                slopes);
    ASSERT_EQ(want.state, state);
    InteriorPoint point(law, 1e5, 1e-3);
    Vec3 traction;
    for (int iteration = 0; iteration < 30; ++iteration)
      point.advance(traction = point.aim(std::max(0.3 * point.progress(), 1e-11)).traction_at(jump));
    EXPECT_LT(norm(traction - want.traction), 1e-5 * norm(want.traction));
  }
}

}  // namespace
}  // namespace talus
