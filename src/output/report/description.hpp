#pragma once

#include "model/case.hpp"
#include "output/report/json.hpp"

namespace talus::report {

/// What the report tells of a case: its regions, conditions, stages, probes and fields, and its text.
Json description_json(const Case& model);

}  // namespace talus::report
