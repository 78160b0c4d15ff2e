#pragma once

#include "solver/blocks/block_loads.hpp"
#include "solver/blocks/block_matrix.hpp"
#include "solver/blocks/block_seepage.hpp"

namespace talus {

/// Steps blocks that move and turn without limit.
///
/// Velocity belongs to the middle of each step, as in the leapfrog rule. The impulse between two middles acts on the
/// blocks as they lie between the two steps, and has the stress and the contact forces of the later step's end. Rigid
/// motion is then of second order, and a spin keeps its energy; what a step cannot follow is damped, and an impact ends
/// on the face and does not rebound. All calls are collective.
class BlockSteps {
 public:
  /// `equations` are those of the ground alone, without joints or inertia; `seepage` is null without flow.
  BlockSteps(Equations& equations, BlockSeepage* seepage, int stage, const State& state, double draining_gap,
             Effort& effort);

  int blocks() const { return blocks_.count(); }
  /// Before a stage's first step, once the state has a velocity.
  void set_going(State& state) const;
  /// Returns whether it converged.
  bool solve(const State& state, const TimeStep& step);
  /// Ends the step that was solved.
  StepTotals commit(State& state);
  /// After a failure.
  const std::string& diagnosis() const { return diagnosis_; }
  /// The greatest angle by which a block with a support has turned, and its centre.
  std::pair<double, Vec3> greatest_held_turn(const State& state) const;

 private:
  /// At the owned nodes.
  struct Forces {
    /// Of the ground, in its blocks' axes and without damping.
    NodalValues stress;
    /// Those with damping and less the contacts', in the global axes.
    NodalValues resisting;
    NodalValues unbalance;
  };

  BlockPath path() const { return {{start_, &end_}, {&start_frames_, &end_frames_}}; }
  void begin_step(const State& state, const TimeStep& step);
  bool follow_frames();
  bool balance();
  void go_inside();
  std::string describe(int block) const;
  void find_forces();
  void sum_ground();
  /// The greatest share by which the contact forces on a block miss their law, and that block.
  std::pair<double, int> contact_error() const;
  NodalValues times_mass(const NodalValues& vectors) const;
  double product(const NodalValues& forces, const NodalValues& vectors) const;
  Motion motion_at_end(const Motion& last, const NodalValues& velocity) const;
  StepTotals commit_ground(State& state, const Motion& motion);

  Equations& equations_;
  BlockSeepage* seepage_;
  const Space& space_;
  int stage_;
  const Dynamics& dynamics_;
  Effort& effort_;
  NodeMatrix mass_;
  BlockFrames blocks_;
  Walls walls_;
  BlockLoads loads_;
  BlockMatrix matrix_;
  std::string diagnosis_;

  // Of the step under way.
  std::shared_ptr<const BlockMemory> before_;
  double length_ = 0;
  /// From the middle of the last step to that of this one.
  double interval_ = 0;
  Vec3 base_at_end_;
  const NodalValues* start_ = nullptr;
  NodalValues end_;
  std::vector<Frame> start_frames_;
  std::vector<Frame> end_frames_;
  /// Those in which the stress acts.
  std::vector<Frame> acting_frames_;
  /// The step's start and end as the equations see them: with the deformation in place of the displacement.
  State seen_;
  Unknowns unknowns_;
  Kinematics kinematics_;
  const NodeMatrix* stiffness_ = nullptr;
  std::optional<Touches> touches_;
  /// Whether their laws have been taken from inside, and by how much they may miss them (m).
  bool was_inside_ = false;
  double slack_ = 0;
  /// All loads, with the shaking and the water.
  NodalValues applied_;
  Forces forces_;
};

}  // namespace talus
