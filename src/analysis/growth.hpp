#pragma once

#include "analysis/simulation.hpp"

namespace talus {

/// The sheets by which the tips advance that have reached their toughness in `state`: each by `increment`, or else by
/// the size of its cell. Collective.
std::vector<Sheet> due_growth(const Simulation& simulation, const State& state, std::optional<double> increment);

/// Refuses the `increment` of a stage if it is too short to count.
void check_increment(const Entry& stage, std::optional<double> increment, const Case& model);

}  // namespace talus
