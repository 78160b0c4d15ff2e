#pragma once

#include "talus/analysis/run.hpp"

namespace talus {

/// Runs a case's `[study]` on all MPI ranks, as run() does a single case. `restart` keeps the runs that are recorded in
/// the folder, and a stop abandons only those under way. With `check_only` it runs and writes nothing, and passes a
/// case that has no study.
ExitStatus run_study(const RunOptions& options);

/// Runs again the sample with this number that a study has recorded, with all the results of run(), which go to the
/// folder `sample_NUMBER` within the study's.
ExitStatus run_sample(const RunOptions& options, int number);

}  // namespace talus
