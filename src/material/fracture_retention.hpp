#pragma once

#include "material/retention.hpp"

namespace talus {

/// How a fracture holds water: as the porous rock beside it does; or in tight rock under gravity, not at all. It then
/// drains, and a negative pressure only tells how much of it is filled.
class FractureRetention {
 public:
  /// Pa: where one that drains is empty. Its saturation goes on falling below, which only iterates reach.
  static constexpr double emptying_suction = 50;

  /// Always saturated.
  FractureRetention() = default;
  explicit FractureRetention(const Retention& rock) : rock_(&rock) {}

  static FractureRetention draining() {
    FractureRetention retention;
    retention.drains_ = true;
    return retention;
  }

  bool drains() const { return drains_; }
  /// Null unless it follows a retention curve.
  const Retention* rock() const { return rock_; }

  Wetness at(double pressure) const {
    if (rock_ != nullptr) return rock_->at(pressure);
    if (!drains_ || pressure >= 0) return {};
    const Dual<1> filled = 1 + Dual<1>::of(0, pressure) / emptying_suction;
    return {filled, filled};
  }

  /// What pushes on the walls.
  Dual<1> pore_stress(double pressure) const {
    return drains_ ? max(Dual<1>::of(0, pressure), 0) : at(pressure).saturation * Dual<1>::of(0, pressure);
  }

  /// The nearest pressure that it can have.
  double possible(double pressure) const { return drains_ ? std::max(pressure, -emptying_suction) : pressure; }

 private:
  const Retention* rock_ = nullptr;
  bool drains_ = false;
};

}  // namespace talus
