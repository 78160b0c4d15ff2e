#include "solver/relaxation.hpp"

namespace talus {
namespace {

/// Further from equilibrium than this, the flow so far cannot be taken as done.
constexpr double most_unbalance = 0.02;
/// Steps in which the residual has to halve. Ground that keeps creeping at one pace is collapsing.
constexpr int patience = 12;

}  // namespace

bool relax(Equations& equations, Newton& newton, Unknowns& unknowns) {
  double least = newton.unbalance();
  if (!(least > 0 && least < most_unbalance)) return false;
  double viscosity = 0.01;
  equations.settle(unknowns, newton.fields());
  for (int idle = 0; idle < patience; ++idle) {
    equations.yielding().viscosity = viscosity;
    const Unknowns start = unknowns;
    if (!newton.resume(unknowns, 6, 0.1)) {
      unknowns = start;
      viscosity = std::min(4 * viscosity, 0.5);
      continue;
    }
    if (newton.iterations() <= 3) viscosity /= 2;
    equations.settle(unknowns, newton.fields());
    equations.yielding().viscosity = 0;
    if (newton.resume(unknowns, 0)) return true;
    if (const double left = newton.unbalance(); left > 0 && left < least / 2) {
      least = left;
      idle = 0;
    }
  }
  equations.yielding().viscosity = 0;
  return false;
}

}  // namespace talus
