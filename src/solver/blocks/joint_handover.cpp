#include "solver/blocks/joint_handover.hpp"

#include "geometry/linear_fit.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

std::size_t nearest_of(std::span<const WeightedPoint> rule, const Vec3& point) {
  return std::ranges::min_element(rule, {}, [&](const WeightedPoint& at) { return norm(at.point - point); }) -
         rule.begin();
}

/// The second side's displacement less the first's.
Vec3 jump_at(const Space& space, const Crack& crack, const Vec3& point, const NodalValues& moved) {
  Vec3 jump;
  for (int side = 0; side < 2; ++side) {
    const Shapes shapes = space.basis_of(crack.elements[side]).at(point);
    const auto nodes = space.nodes(displacement).of(crack.elements[side]);
    for (int node = 0; node < shapes.count; ++node)
      jump += (side == 0 ? -1 : 1) * shapes.values[node] * vector_at(moved, nodes[node], space.dimension());
  }
  return jump;
}

/// `firmest` has for each wall point the grip that presses hardest, or null.
void show_tractions(const Walls& walls, const Wall& wall, const std::vector<const Grip*>& firmest,
                    std::span<JointPoint> joints) {
  std::vector<WeightedPoint> own;
  own.reserve(wall.end_point - wall.first_point);
  for (int point = wall.first_point; point < wall.end_point; ++point)
    own.push_back({walls.points()[point].point, walls.points()[point].area});
  const LinearFit fit(own, wall.normal);
  const auto rule = walls.space().fractures().contact_rule(wall.crack);
  for (std::size_t i = 0; i < rule.size(); ++i) {
    JointPoint& joint = joints[i];
    joint.traction = {};
    for (std::size_t j = 0; j < own.size(); ++j) {
      if (const Grip* grip = firmest[wall.first_point + j])
        joint.traction -= fit.share(j, rule[i].point) * grip->traction;
    }
    const Grip* nearest = firmest[wall.first_point + nearest_of(own, rule[i].point)];
    joint.state = nearest != nullptr ? nearest->state : JointState::open;
    joint.is_broken = nearest == nullptr || nearest->is_broken;
  }
}

}  // namespace

std::vector<Grip> grips_of_joints(const Walls& walls, const State& state) {
  const Space& space = walls.space();
  std::vector<Grip> grips;
  for (const Wall& wall : walls.all()) {
    if (wall.crack < 0 || wall.is_narrow) continue;
    const Crack& crack = space.cover().cracks[wall.crack];
    const auto rule = space.fractures().contact_rule(wall.crack);
    const auto joints = std::span(state.joints).subspan(space.fractures().first_point(wall.crack), rule.size());
    const LinearFit fit(rule, crack.normal);
    for (int point = wall.first_point; point < wall.end_point && !rule.empty(); ++point) {
      const WallPoint& own = walls.points()[point];
      const JointPoint& nearest = joints[nearest_of(rule, own.point)];
      Grip& grip = grips.emplace_back(Grip{wall.element, own.place, Grip::any_block, -wall.normal, {}});
      for (std::size_t i = 0; i < rule.size(); ++i) {
        grip.traction += (wall.side == 0 ? -1 : 1) * fit.share(i, own.point) * joints[i].traction;
        grip.parting += fit.share(i, own.point) * joints[i].parting;
      }
      grip.gap = dot(jump_at(space, crack, own.point, state.unknowns[displacement]), crack.normal);
      grip.state = nearest.state;
      grip.parting = grip.state == JointState::open ? std::max(grip.parting, 0.0) : 0;
      grip.is_mated = true;
      grip.is_broken = nearest.is_broken || space.model().sheets[crack.sheet].is_grown();
    }
  }
  return grips;
}

void follow_joints(const Walls& walls, const BlockPath& path, const BlockMemory& memory,
                   std::vector<JointPoint>& joints) {
  const Space& space = walls.space();
  const FractureSpace& fractures = space.fractures();
  for (int index = 0; index < std::ssize(space.cover().cracks); ++index) {
    const Crack& crack = space.cover().cracks[index];
    JointPoint* joint = joints.data() + fractures.first_point(index);
    for (const WeightedPoint& at : fractures.contact_rule(index)) {
      const auto jump = [&](int time) {
        return transpose((*path.frames[time])[memory.block_of[crack.elements[0]]].rotation) *
               jump_at(space, crack, at.point, *path.displacement[time]);
      };
      joint++->jump += jump(1) - jump(0);
    }
  }
  std::vector<const Grip*> firmest(walls.points().size());
  for (const Grip& grip : memory.grips) {
    const Grip*& kept = firmest[walls.point_at(grip.element, grip.place)];
    if (kept == nullptr || norm(grip.traction) > norm(kept->traction)) kept = &grip;
  }
  for (const Wall& wall : walls.all()) {
    if (wall.crack >= 0 && wall.side == 0 && !wall.is_narrow)
      show_tractions(walls, wall, firmest, std::span(joints).subspan(fractures.first_point(wall.crack)));
  }
}

}  // namespace talus
