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

/// Holds the pressure at some owned nodes, where nothing else determines it.
TermPointer held_water(const Space& space, PerField<std::map<int, double>> pressures, const State& state);

class Contacts;
class CrackFlows;

/// The forces between the walls of fractures, and of the water in them.
TermPointer joint_contact(const Space& space, std::shared_ptr<Contacts> contacts);
/// Water that fills fractures, is compressed in them, and follows their opening. `contacts` is null without mechanics.
TermPointer fracture_storage(const Space& space, std::shared_ptr<const Contacts> contacts);
TermPointer fracture_flow(const Space& space, std::shared_ptr<CrackFlows> flows);
/// Lets water pass between fractures and porous rock.
TermPointer fracture_exchange(const Space& space);
bool passes_water(const Space& space, const Crack& crack, int side);
/// Conductances (m3 / (Pa s)) so far above their own that they hold the owned nodes of the fractures; 0 at the ghosts.
NodalValues fracture_leaks(const Space& space, const State& state);

/// The sources that act in a stage: in the ground, and in fractures. Collective.
TermPointer sources(const Space& space, int stage);
TermPointer fracture_sources(const Space& space, int stage);

}  // namespace talus
