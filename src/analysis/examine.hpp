#pragma once

#include "output/summary.hpp"

namespace talus {

/// Finds all that is wrong with the case before any stage runs, or any file is touched. Collective.
RunRecord examine(const Space& whole);

}  // namespace talus
