#pragma once

#include "model/result_fields.hpp"
#include "physics/state.hpp"

namespace talus {

/// All result fields at a point, by ResultField. Those that the case does not have are 0.
struct FieldSample {
  std::array<double, result_field_count> values{};

  double& operator[](ResultField field) { return values[static_cast<int>(field)]; }
  double operator[](ResultField field) const { return values[static_cast<int>(field)]; }
};

/// Reads the result fields of a state at points of owned elements.
class FieldSampler {
 public:
  /// Displacement counts as it does in `stage`.
  FieldSampler(const Space& space, const State& state, int stage);

  /// `points` are local, and all in or near the element.
  std::vector<FieldSample> at(int element, std::span<const Vec3> points) const;

 private:
  void add_water(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const;
  void add_skeleton(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const;

  const Space& space_;
  const Unknowns& unknowns_;
  const NodalValues* datum_;
  std::vector<Wetness> wetness_;
};

}  // namespace talus
