#pragma once

#include "physics/term.hpp"

namespace talus {

/// The supports and loads of a stage.
TermPointer surface_forces(const Space& space, int stage);

/// The pressures, fluxes, rain, seepage faces and reservoirs of a stage.
TermPointer surface_water(const Space& space, int stage);

/// That of the free water in a stage during a step. Collective.
double highest_level(const Space& space, int stage, const TimeStep& step);

/// Adds an amount to the total of each boundary that a face belongs to.
template <class Amount>
void credit(const SurfaceFace& face, const Amount& amount, std::vector<Amount>& totals) {
  for (std::size_t boundary = 0; boundary < totals.size(); ++boundary) {
    if (face.boundaries[boundary]) totals[boundary] += amount;
  }
}

}  // namespace talus
