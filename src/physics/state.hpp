#pragma once

#include <map>

#include "material/joint_point.hpp"
#include "material/stress_point.hpp"
#include "physics/motion.hpp"
#include "physics/moved_blocks.hpp"
#include "physics/pores.hpp"

namespace talus {

/// The values of some owned nodes.
using NodeValues = PerField<std::map<int, double>>;

/// A part of a bar that lies in one element, or all of one that is tied only at its ends.
struct BarPiece {
  Vec3 from;
  Vec3 to;
  /// Elastic, at its two Gauss points; negative where it is slack.
  std::array<double, 2> strains{};
};

/// All that evolves in a run.
struct State {
  double time = 0;
  /// With their ghosts. Displacement counts from time 0, whatever was reset since.
  Unknowns unknowns;
  /// At owned pressure nodes: the pore volume that deformation has made (m3). It is NaN in ground that no equations
  /// have started from yet.
  NodalValues skeleton_volume;
  /// What the owned nodes of each scalar field stored in the last step (m3, kg or J).
  PerField<NodalValues> gained;
  /// With heat or solute: the water, vapour included, that the local nodes of the two pressures hold (m3).
  PerField<NodalValues> water;
  /// At the local linear nodes: what Pore::expansion counts from. It follows from `[initial]` alone.
  NodalValues unexpanded;
  /// By element, ghosts too: what the laws of permeability keep, by name.
  std::map<std::string, NodalValues> fabric;
  /// The displacement at the end of each stage that reset it, by the stage's index.
  std::map<int, NodalValues> datums;

  /// The displacement at the start of each stage that placed ground, by the stage's index. New ground has none.
  std::map<int, NodalValues> placings;
  /// Dimension + 1 for each element, ghosts too; none unless the ground is inelastic.
  std::vector<StressPoint> points;
  /// At the contact points of all cracks, ghosts too.
  std::vector<JointPoint> joints;
  /// That any reservoir has reached.
  double highest_level = -HUGE_VAL;
  /// Whole on every rank, by bar. The force (N) is the largest along it, and NaN while it is absent.
  std::vector<std::vector<BarPiece>> bars;
  std::vector<double> bar_forces;
  Motion motion;
  MovedBlocks blocks;
  Envelopes envelopes;
  ShownMode mode;

  /// From `[initial]`, without the bars. Collective.
  static State initial(const Space& space);
  /// The state of the ground that stands in `to`, where new ground starts as at time 0. Collective.
  State moved(const Space& from, const Space& to) const;
  /// The same state, on a cover of the same cells that fractures have grown into. Collective.
  State recut(const Space& from, const Space& to) const;

  Pores pores(const Space& space) const { return {space, unknowns, unexpanded}; }
  /// Sets `water` to what the saturation and the apertures make it.
  void measure_water(const Space& space, Field field);

  std::span<const StressPoint> points_of(int element, int dimension) const {
    return std::span(points).subspan(static_cast<std::size_t>(element) * (dimension + 1), dimension + 1);
  }
  /// The displacement from which a stage counts; null for that of time 0.
  const NodalValues* datum_in(int stage) const;
};

/// Of a scalar field, from `[initial]`, with the ghosts. Collective.
NodalValues initial_values(const Space& space, Field field);
/// A pressure that is given by position, as far as a fracture's node can have it.
double fracture_pressure_at(const Space& space, int node, const std::function<double(const Vec3&)>& given);

}  // namespace talus
