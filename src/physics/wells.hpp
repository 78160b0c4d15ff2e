#pragma once

#include "physics/source_points.hpp"

namespace talus {

/// Where a well is open to the fractures. Throws InputError if it crosses none. Collective.
std::vector<SourcePoint> perforations(const Space& space, const Source& well);

/// The water that a stage's wells share out among their fractures. Collective.
TermPointer wells(const Space& space, int stage);

/// In a well at its first point; or for a source at a point of a fracture, there. Collective.
double well_pressure(const Space& space, const State& state, const Source& source);

}  // namespace talus
