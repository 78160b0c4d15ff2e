#pragma once

#include "study/methods.hpp"

namespace talus {

/// What the user has to know of runs that did not finish, lack an output or gave warnings.
std::vector<std::string> warnings_of_runs(const Plan& plan, const std::vector<Run>& runs);

/// The main findings, a line each.
std::vector<std::string> headlines_of(const Plan& plan, const Findings& findings);

}  // namespace talus
