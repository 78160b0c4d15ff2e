#pragma once

#include "solver/newton.hpp"

namespace talus {

/// Goes on with a solve that has stalled near equilibrium in yielding ground. The ground creeps there in steps of a
/// pseudo-time, each of which is viscous enough to have one solution. Returns whether it met the solve's targets, with
/// no viscosity left. Collective.
bool relax(Equations& equations, Newton& newton, Unknowns& unknowns);

}  // namespace talus
