#pragma once

#include "boundary/stage_conditions.hpp"
#include "physics/terms.hpp"

namespace talus {

/// The supports and loads of a stage.
TermPointer surface_forces(const Space& space, int stage);

/// The pressures, fluxes, rain, seepage faces and reservoirs of a stage.
TermPointer surface_water(const Space& space, const StageConditions& conditions);
/// The flow between fractures where they meet, and those conditions where they reach the surface.
TermPointer junction_flow(const Space& space, const StageConditions& conditions,
                          std::shared_ptr<const CrackFlows> flows);

/// It has no points on the axis.
std::vector<WeightedPoint> rule_of(const Space& space, const Junction& junction);
/// The cross mobility of the sheet `other`, if flow along `sheet` has to pass through that where they meet.
std::optional<double> seal_mobility(const Case& model, int sheet, int other);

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
