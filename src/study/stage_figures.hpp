#pragma once

#include "output/summary.hpp"

// The numbers in a stage's entry of summary.json, by their dotted paths. Lists count from 1.

namespace talus {

/// NaN if it is not there.
double stage_figure(const Case& model, int stage, const StageRecord& record, const std::string& path);

/// Refuses a path that the stage will not have, before it is run.
void check_stage_figure(const Case& model, int stage, const Entry& path);

Unit unit_of_stage_figure(const std::string& path);

}  // namespace talus
