#pragma once

#include "analysis/simulation.hpp"

// What a dynamic stage with large displacement refuses, and warns of.

namespace talus {

/// Once the stage's keys are read. Throws InputError.
void check_large_displacement(const Entry& stage, const Case& model);
/// Once all stages are known: of its conditions, and of the stage that follows it. Collective.
void examine_large_displacement(const Space& space, int stage);
/// At its start.
void warn_of_large_displacement(Simulation& simulation);

}  // namespace talus
