#pragma once

#include "output/field_sampler.hpp"
#include "space/locator.hpp"

namespace talus {

/// The case's probes, found in the cover. All calls are collective.
class Probes {
 public:
  /// Throws InputError for a point outside the model, or a line that misses it.
  explicit Probes(const Space& space);

  /// Finds them again in the ground that stands, which later samples have to be of.
  void place(const Space& standing);

  /// On the root, the samples of each point probe, or else of each line, by probe. They are NaN outside the model.
  std::vector<std::vector<FieldSample>> sample(const FieldSampler& sampler, bool of_lines) const;

 private:
  struct Station {
    int probe;
    int index;
    /// Or the crack.
    int element;
    /// Local.
    Vec3 point;
  };

  /// Returns whether each probe has a point in the ground.
  std::vector<bool> find_stations(const Space& space);

  const Space& space_;
  /// Those on this rank.
  std::vector<Station> stations_;
};

}  // namespace talus
