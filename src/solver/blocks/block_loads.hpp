#pragma once

#include "boundary/stage_conditions.hpp"
#include "solver/blocks/touches.hpp"

namespace talus {

/// The loads on blocks that have moved. Weights, point forces and tractions keep their direction; pressures, of water
/// too, push on the faces as they lie now.
class BlockLoads {
 public:
  /// Water pushes on walls that are less than `draining_gap` apart. Collective.
  BlockLoads(const Walls& walls, const BlockFrames& frames, int stage, double draining_gap);

  /// Takes the values of a step; `ends` has the pressures at its end. Collective.
  void begin_step(const State& before, const Unknowns& ends, const TimeStep& step, const std::vector<Frame>& frames);
  /// By wall point; empty if no fracture has any pressure.
  const std::vector<bool>& wet_points() const { return is_wet_; }
  double water_reach() const { return is_wet_.empty() ? 0 : draining_gap_; }
  /// Puts the fractures' water between the walls that face each other, and a reservoir's on those that lie bare.
  /// Collective.
  void add_water(const std::vector<Meeting>& meetings, Touches& touches);

  // At the owned nodes.
  /// What the stage's equations apply, as if nothing had moved.
  const NodalValues& unmoved() const { return unmoved_; }
  /// What acts in its place, without the water that `touches` has.
  const NodalValues& moved() const { return moved_; }

 private:
  NodalValues weight(const Pores& pores) const;
  void add_surface_loads();
  void find_pressures(const NodalValues& of_fractures);
  void add_force_at(int point, const Vec3& force, NodalValues& forces) const;

  const Walls& walls_;
  const Space& space_;
  const BlockFrames& blocks_;
  StageConditions conditions_;
  double draining_gap_;
  TermPointer sources_;
  /// Null if the fractures' pressure is solved for, or if there are none.
  TermPointer fillings_;
  /// Of the free blocks.
  std::vector<const SurfaceFace*> loaded_;
  /// Those of the reservoirs that stand on all the ground.
  std::vector<Value> levels_;
  NodalValues weight_;

  // Of the step.
  TimeStep step_;
  const NodalValues* displacement_ = nullptr;
  const std::vector<Frame>* frames_ = nullptr;
  std::vector<double> pressures_;
  std::vector<bool> is_wet_;
  NodalValues unmoved_;
  NodalValues moved_;
};

}  // namespace talus
