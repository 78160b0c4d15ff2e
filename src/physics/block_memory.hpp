#pragma once

#include "material/joint_point.hpp"
#include "physics/block_energy.hpp"

namespace talus {

/// What a point of a wall remembers of a face that it presses on, or that it has faced from the start.
struct Grip {
  /// In place of a block, until the first search has found the opposite wall.
  static constexpr int any_block = -1;

  /// An owned element, and the point's place among those of its walls.
  int element = 0;
  int place = 0;
  int block = any_block;
  /// The face's normal and the effective traction, in the axes of the point's own block.
  Vec3 normal;
  Vec3 traction;
  /// The distance from the face, and by how much that is more than if they touched.
  double gap = 0;
  double parting = 0;
  JointState state = JointState::stuck;
  /// Whether they are the two walls of one fracture, and so follow its joint's law.
  bool is_mated = false;
  bool is_broken = false;
};

/// Blocks are numbered in the same way on any number of ranks.
struct BlockMemory {
  /// By element, ghosts too.
  std::vector<int> block_of;
  /// By block: from its own axes, which were the global ones at time 0, to the global ones.
  std::vector<Tensor> rotations;
  /// By block: whether it has been without a support.
  std::vector<int> was_free;

  // At the local nodes.
  /// The displacement less its block's rigid motion, in the block's axes. Strain follows from it.
  NodalValues deformation;
  /// The mean over the last step.
  NodalValues velocity;

  /// The time from the middle of the last step to its end, and the base's acceleration at that end.
  double half_step = 0;
  Vec3 base_acceleration;
  /// In the order of the points.
  std::vector<Grip> grips;

  /// Sums over the steps (J), up to the middle of the last: the work of loads, and that done against ground and joints.
  double work_in = 0;
  double work_out = 0;
  /// A part of the latter.
  double work_of_friction = 0;
  BlockEnergy energy;

  const Tensor& rotation_of(int element) const { return rotations[block_of[element]]; }
};

/// The displacement that strain follows from: the whole one, until blocks have moved.
inline const NodalValues& deformation_of(const State& state) {
  return state.blocks.memory ? state.blocks.memory->deformation : state.unknowns[Field::displacement];
}

}  // namespace talus
