#pragma once

#include "physics/state.hpp"
#include "stability/assessment.hpp"

// The figures of a step that tell how near the ground is to failing, and how it does.

namespace talus {

struct Figure {
  enum class Kind {
    yielded,
    yielding,
    bar_force,
    fracture_factor,
    safety_factor,
    slices_factor,
    length,
    opening_intensity,
    sliding_intensity,
    well_pressure,
    energy
  };

  Kind kind;
  /// The name and index of a region, a bar, a fracture or a source; or none.
  std::string owner;
  int index;
  std::string name;
  Unit unit;
};

/// Those that a case has.
std::vector<Figure> figures_of(const Case& model);

/// Their values, which are NaN for what is absent or was not computed. Collective.
std::vector<double> measure_figures(const Space& space, const State& state, int stage, const Assessment& assessment,
                                    const std::vector<double>& fracture_factors);

}  // namespace talus
