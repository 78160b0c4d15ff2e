#pragma once

#include "study/variants.hpp"

// Whatever is wrong with a study is found here, before its first run. All throw InputError.

namespace talus {

/// With its parameters only.
Plan plan_parameters(const CaseSource& source, const Study& study);

/// Samples from the middle of the study, the best first, on which the case can be tried. Some may be invalid, as in the
/// study itself.
std::vector<Sample> trial_samples(const Plan& plan);

/// Adds what is taken from the runs, by the case of a trial.
void plan_results(const Case& model, Plan& plan);

}  // namespace talus
