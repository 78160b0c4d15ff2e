#pragma once

#include "solver/blocks/touches.hpp"

namespace talus {

/// What the forces of a step did, as sums over all ranks (J).
struct StepWork {
  /// A force acts between the middles of two steps. This is its work over this step's length, at the last step's
  /// velocity and at this one's.
  struct Halves {
    double before = 0;
    double now = 0;
  };

  /// The time between the two middles, over the length.
  double interval = 1;
  Halves of_loads;
  /// Against the ground's stress, damping and the contacts.
  Halves against_ground;
  /// That of the ground's nodal forces on its deformation.
  double on_deformation = 0;
  Touches::Work of_contacts;
  /// At the step's end.
  double kinetic = 0;
};

/// Takes the books of `memory` through a step that began with the deformation `before`, and ends in `state`.
/// Collective.
void keep_books(const Space& space, const State& state, const NodalValues& before, const StepWork& step,
                BlockMemory& memory);

}  // namespace talus
