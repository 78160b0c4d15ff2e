#pragma once

#include "physics/term.hpp"

namespace talus {

/// The mass of the ground as it is in `state`, with Rayleigh's damping and the shaking of a rigid base.
TermPointer inertia(const Space& space, const Dynamics& dynamics, const State& state);
/// That mass alone, packed.
NodeMatrix mass_matrix(const Space& space, const Dynamics& dynamics, const State& state);
/// Keeps the envelopes.
TermPointer envelopes(const Space& space);

/// That of a rigid base at the end of a step, at each local node.
NodalValues base_acceleration(const Space& space, const Dynamics& dynamics, double time);

/// The longest stable step of the explicit scheme. It is that of the whole cells, since the scheme is implicit in the
/// cut ones. Collective.
double stable_step(const Space& space, const Dynamics& dynamics);
/// The greatest frequency (Hz) whose shear waves span a number of cells everywhere. Collective.
double resolved_frequency(const Space& space, double cells);

/// Of the bulk, at a saturation.
inline double density_of(const Material& material, double saturation) {
  return material.base_density + saturation * material.pore_water_density;
}

}  // namespace talus
