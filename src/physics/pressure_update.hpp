#pragma once

#include "material/retention.hpp"

namespace talus {

/// How much of Newton's change of a pore pressure to take. Retention curves bend over many orders of magnitude, and a
/// full step on their tangents overshoots. Small changes pass to second order, so convergence stays quadratic.
double restrained_change(const Retention& retention, double pressure, double change, double fall);

}  // namespace talus
