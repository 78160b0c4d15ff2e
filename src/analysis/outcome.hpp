#pragma once

#include "base/progress.hpp"
#include "base/ranks.hpp"
#include "talus/analysis/run.hpp"

// What the commands that work on all ranks have in common.

namespace talus {

/// Does `work` on all ranks, and turns whatever it throws into one message and the same status on each.
ExitStatus outcome_of(const RunOptions& options, const std::function<void(const Ranks&, Progress&)>& work);

std::filesystem::path results_folder(const RunOptions& options);

}  // namespace talus
