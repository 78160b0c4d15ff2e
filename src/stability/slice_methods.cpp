#include "stability/slice_methods.hpp"

#include <algorithm>
#include <numbers>

#include "base/roots.hpp"

namespace talus {
namespace {

/// The share of the strength in use, which is one over the factor, is sought up to this.
constexpr double most_mobilised = 1000;

/// Slices that slide towards -x, and the force and the moment that they leave out of balance.
class SlidingMass {
 public:
  SlidingMass(const std::vector<Slice>& slices, const Vec3& pole, bool is_half_sine) {
    const double left = slices.front().from[0];
    span_ = slices.back().to[0] - left;
    for (const Slice& slice : slices) {
      const double shape = is_half_sine ? std::sin(std::numbers::pi * (slice.to[0] - left) / span_) : 1;
      parts_.push_back({(slice.to - slice.from) / norm(slice.to - slice.from), 0.5 * (slice.from + slice.to) - pole,
                        slice.load, slice.bond, slice.tan_friction, shape});
      load_moment_ += slice.moment - cross(pole, slice.load)[2];
      load_ += norm(slice.load);
    }
  }

  /// The thrust that is left at the upper end, and the moment, over the loads; both are negative while it is driven.
  Vec3 unbalance(double mobilised, double ratio) const {
    double thrust = 0;
    double shear = 0;
    double moment = load_moment_;
    for (const Part& part : parts_) {
      const Vec3 normal{-part.along[1], part.along[0]};
      const Vec3 reaction = normal + mobilised * part.tan_friction * part.along;
      const Vec3 known = part.load + mobilised * part.bond * part.along + Vec3{thrust, shear};
      const double tilt = ratio * part.shape;
      const double pressed = (tilt * known[0] - known[1]) / (reaction[1] - tilt * reaction[0]);
      thrust = known[0] + pressed * reaction[0];
      shear = tilt * thrust;
      moment += cross(part.arm, pressed * reaction + mobilised * part.bond * part.along)[2];
    }
    return Vec3{thrust, moment / span_} / load_;
  }

  /// Whether the force on each base can still carry its slice.
  bool is_admissible(double mobilised, double ratio) const {
    return mobilised > 0 && std::ranges::all_of(parts_, [&](const Part& part) {
             const Vec3 reaction = Vec3{-part.along[1], part.along[0]} + mobilised * part.tan_friction * part.along;
             // A ratio that leans against the slide makes false roots as a steep base comes in line with it.
             const double least = ratio < 0 ? 0.5 * reaction[1] : 0;
             return reaction[1] - ratio * part.shape * reaction[0] > std::max(least, 0.05 * part.along[0]);
           });
  }

  /// Without shear between the slices, from the balance of forces (0) or of moments (1).
  std::optional<double> simplified(int equation) const {
    double most = most_mobilised;
    for (const Part& part : parts_) {
      if (part.tan_friction * part.along[1] < 0)
        most = std::min(most, -0.95 * part.along[0] / (part.tan_friction * part.along[1]));
    }
    const auto left = [&](double mobilised) { return unbalance(mobilised, 0)[equation]; };
    if (!(left(0) < -1e-9)) return {};
    for (double low = 0, high = std::min(0.5, most); low < most; high = std::min(2 * high, most)) {
      if (left(high) >= 0) return find_root(left, low, high);
      low = high;
    }
    return most == most_mobilised ? std::optional(most) : std::nullopt;
  }

  /// By Newton's method on both balances.
  std::optional<SliceBalance> complete(double mobilised, double ratio) const {
    for (int iteration = 0; iteration < 30 && is_admissible(mobilised, ratio); ++iteration) {
      constexpr double nudge = 1e-7;
      const Vec3 left = unbalance(mobilised, ratio);
      if (norm(left) < 1e-11) return SliceBalance{1 / mobilised, ratio};
      const Vec3 by_strength = (unbalance(mobilised * (1 + nudge), ratio) - left) / nudge;
      const Vec3 by_ratio = (unbalance(mobilised, ratio + nudge) - left) / nudge;
      Vec3 step = Vec3{cross(by_ratio, left)[2], cross(left, by_strength)[2]} / cross(by_strength, by_ratio)[2];
      step = step / std::max(1.0, norm(step) / 0.25);
      for (int halving = 0; halving < 6 && !is_admissible(mobilised * (1 + step[0]), ratio + step[1]); ++halving)
        step = step / 2;
      mobilised *= 1 + step[0];
      ratio += step[1];
    }
    return {};
  }

 private:
  struct Part {
    Vec3 along;
    Vec3 arm;
    Vec3 load;
    double bond;
    double tan_friction;
    /// Of the interslice ratio, on its right side.
    double shape;
  };

  std::vector<Part> parts_;
  double span_ = 0;
  double load_ = 0;
  double load_moment_ = 0;
};

Vec3 mirrored(const Vec3& point) { return {-point[0], point[1]}; }

void mirror(std::vector<Slice>& slices) {
  std::ranges::reverse(slices);
  for (Slice& slice : slices)
    slice = {mirrored(slice.to), mirrored(slice.from), slice.bond,
             slice.tan_friction, mirrored(slice.load), -slice.moment};
}

}  // namespace

std::optional<SliceBalance> balance_slices(std::vector<Slice> slices, SliceMethod method, std::optional<Vec3> centre) {
  const int equation = centre && method != SliceMethod::janbu ? 1 : 0;
  Vec3 pole = centre.value_or(0.5 * (slices.front().from + slices.back().to));
  if (SlidingMass(slices, pole, false).unbalance(0, 0)[equation] > 0) {
    mirror(slices);
    pole = mirrored(pole);
  }
  const SlidingMass mass(slices, pole, method == SliceMethod::morgenstern_price);
  const std::optional<double> mobilised = mass.simplified(equation);
  if (!mobilised) return {};
  if (method == SliceMethod::bishop || method == SliceMethod::janbu) return SliceBalance{1 / *mobilised};
  const Vec3 chord = slices.back().to - slices.front().from;
  for (const double ratio : {std::clamp(0.7 * chord[1] / chord[0], -1.0, 1.0), 0.0, 0.6}) {
    const auto found = mass.complete(*mobilised, ratio);
    // Shear between the slices never costs much of the simplified factor.
    if (found && found->factor * *mobilised > 0.8) return found;
  }
  return {};
}

}  // namespace talus
