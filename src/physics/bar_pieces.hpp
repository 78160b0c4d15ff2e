#pragma once

#include "physics/state.hpp"

namespace talus {

/// Cuts each bar where it passes from one element of the whole cover to another, with the strain of its prestress.
/// Throws InputError for a bar that has no hold in the ground. Collective.
std::vector<std::vector<BarPiece>> cut_bars(const Space& space);

}  // namespace talus
