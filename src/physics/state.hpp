#pragma once

#include <map>

#include "material/retention.hpp"
#include "space/space.hpp"

namespace talus {

using Unknowns = PerField<NodalValues>;

/// All that evolves in a run.
struct State {
  double time = 0;
  /// With their ghosts. Displacement counts from time 0, whatever was reset since.
  Unknowns unknowns;
  /// At owned pressure nodes: the pore volume that deformation has made, and the water gained in the last step (m3).
  NodalValues skeleton_volume;
  NodalValues water_gained;
  /// The displacement at the end of each stage that reset it, by the stage's index.
  std::map<int, NodalValues> datums;

  /// From `[initial]`. Collective.
  static State initial(const Space& space);

  /// The displacement from which a stage counts; null for that of time 0.
  const NodalValues* datum_in(int stage) const;
};

const Material& material_at(const Space& space, int pressure_node);

/// At each local pressure node. Saturation and conductivity are nodal, so fronts stay free of wiggles.
std::vector<Wetness> nodal_wetness(const Space& space, const NodalValues& pressure);

}  // namespace talus
