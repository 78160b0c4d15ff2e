#pragma once

#include "boundary/stage_conditions.hpp"
#include "physics/term.hpp"

namespace talus {

/// The terms of a stage's equations. `state` is the one that it starts from. Collective.
std::vector<TermPointer> stage_terms(const Space& space, int stage, const State& state);

/// With large displacement, those leave out the joints, the inertia and the flow. These are the flow's. Collective.
std::vector<TermPointer> block_seepage_terms(const Space& space, int stage, const State& state);

/// Those of flow alone, under other conditions and with no sources. Collective.
std::vector<TermPointer> flow_terms(const Space& space, int stage, const State& state,
                                    const StageConditions& conditions);

}  // namespace talus
