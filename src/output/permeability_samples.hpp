#pragma once

#include "output/field_sampler.hpp"

namespace talus {

/// Adds what the laws of permeability have done to an owned element, to samples whose flux is that without them.
void add_permeability(const Space& space, const State& state, int element, std::vector<FieldSample>& samples);

}  // namespace talus
