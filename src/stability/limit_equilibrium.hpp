#pragma once

#include "stability/assessment.hpp"
#include "stability/slicer.hpp"

namespace talus {

struct SlicePlan {
  SliceMethod method = SliceMethod::bishop;
  /// The surface, in the case's coordinates and with x rising. Without either, the worst circle is sought.
  std::optional<Circle> circle;
  std::vector<Vec3> polyline;
  int slices = 100;
  Vec3 seismic;
  /// Searches pass over shallower slips.
  double min_depth = 0;
  /// And over those that reach past these two values of x.
  std::array<double, 2> between{-HUGE_VAL, HUGE_VAL};
  /// Whether the surface is then bent, as a polyline, to a lower factor.
  bool optimise = false;
};

/// The method of slices on a section.
class LimitEquilibrium {
 public:
  /// Collective.
  LimitEquilibrium(const Space& space, int stage, const SlicePlan& plan);

  /// Why the plan's own surface cannot be used, or null.
  const char* flaw() const;
  /// Under the loads at the end of `step`. Empty if no surface has a balance. Collective.
  std::optional<Slip> run(const State& state, const TimeStep& step) const;

 private:
  const Space& space_;
  int stage_;
  const SlicePlan& plan_;
  Section section_;
};

}  // namespace talus
