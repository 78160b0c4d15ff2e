#pragma once

#include "base/progress.hpp"
#include "base/ranks.hpp"
#include "base/timings.hpp"
#include "talus/analysis/run.hpp"

namespace talus {

struct Case;

/// What run() does once the case is read. Collective.
void run_model(const Ranks& ranks, const Case& model, const RunOptions& options, Progress& progress, Timings& timings);

}  // namespace talus
