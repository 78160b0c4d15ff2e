#pragma once

#include "physics/term.hpp"

namespace talus {

/// The balance of forces in the elastic skeleton, under its dry or constant weight and its initial stress.
TermPointer equilibrium(const Space& space);
/// The stress that yield and wetting take from the elastic skeleton.
TermPointer plasticity(const Space& space);
/// Ties regions that touch to each other, as they lay when the later one was placed.
TermPointer bonded_interfaces(const Space& space);
/// Pore pressure pushes on the skeleton, pore water weighs on it, and its deformation moves water.
TermPointer biot_coupling(const Space& space);

/// The anchors, nails and geogrids that stand in a stage. Collective.
TermPointer reinforcement(const Space& space, int stage, const State& state);

/// Water that fills pores and is compressed in them.
TermPointer water_storage(const Space& space);
TermPointer darcy_flow(const Space& space);
/// Lets water pass between regions.
TermPointer interface_flow(const Space& space);

/// Holds the pressure at the owned nodes in `pressures`, where nothing else determines it.
TermPointer held_water(const Space& space, std::map<int, double> pressures);

/// The sources that act in a stage. Collective.
TermPointer sources(const Space& space, int stage);

}  // namespace talus
