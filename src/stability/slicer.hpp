#pragma once

#include "stability/ground_reader.hpp"
#include "stability/slice_methods.hpp"

namespace talus {

/// Makes the slices over a slip surface, with the strength, the water and the loads of one moment. All calls are
/// collective, and give the same on all ranks.
class Slicer {
 public:
  struct Moment {
    const State& state;
    int stage;
    TimeStep step;
    /// The share of its weight that pushes the ground along each axis.
    Vec3 seismic;
  };

  Slicer(const Space& space, const Section& section, const Moment& moment);

  std::vector<Slice> slices_on(const std::vector<Section::Base>& bases) const;

 private:
  /// A straight part of the surface with the traction at its ends, and x rising.
  struct LoadedFace {
    std::array<Vec3, 2> ends;
    std::array<Vec3, 2> tractions;
  };

  void gather_surface_loads();
  /// Without its loads.
  Slice slice_on(const Section::Base& base, const GroundReader::Reading& reading) const;
  void add_weight(const Section::Base& base, Slice& slice) const;
  void add_surface_loads(std::vector<Slice>& slices) const;
  void add_point_forces(std::vector<Slice>& slices) const;
  void add_bars(std::vector<Slice>& slices) const;
  Vec3 force_of(const Source& source, const Vec3& point) const;

  const Space& space_;
  const Case& model_;
  const Section& section_;
  Moment moment_;
  GroundReader reader_;
  /// Local; ground below it is wet.
  double highest_level_ = 0;
  std::vector<LoadedFace> faces_;
  std::vector<const Source*> forces_;
};

/// The section of a stage. A side is open if the stage has supports, and none on that side. Collective.
Section stage_section(const Space& space, int stage);

}  // namespace talus
