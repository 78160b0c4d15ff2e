#pragma once

#include <functional>

#include "physics/pores.hpp"

namespace talus {

/// The mean effective stress in a rank's own inelastic elements, at the iterate that was last prepared.
class YieldingGround {
 public:
  using NodeSlope = std::function<void(int node, const Vec3& slope)>;

  virtual ~YieldingGround() = default;

  virtual Mandel mean_stress(int element) const = 0;
  /// Its slopes against the varied field at each corner.
  virtual std::array<Mandel, 4> stress_slopes(int element, const Pores& pores) const = 0;
  /// The slopes of its product with `weights`, against the displacement of each node that it feels.
  virtual void visit_slopes(int element, const Mandel& weights, const NodeSlope& visit) const = 0;
};

}  // namespace talus
