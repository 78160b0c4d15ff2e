#pragma once

#include "model/case.hpp"
#include "output/report/json.hpp"

namespace talus::report {

/// What drives a case through its stages: water levels, rain, and the other series of its conditions and sources. A
/// case in which no time passes has each of its series instead, from end to end.
Json drivers_json(const Case& model);

/// The free water at the end of a stage's step: each level, with its condition. Formulas are read at the model's
/// centre.
Json levels_json(const Case& model, int stage, double time);

}  // namespace talus::report
