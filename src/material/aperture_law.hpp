#pragma once

#include "talus/base/dual.hpp"
#include "talus/base/registry.hpp"

namespace talus {

/// How much less a fracture with rough walls conducts than one with smooth walls. Each law declares its keys in its own
/// file, and registers by name.
class ApertureLaw {
 public:
  virtual ~ApertureLaw() = default;

  virtual void declare(Keys& keys) = 0;
  /// The hydraulic aperture where the walls are `mean` apart on average, which is above 0, and have opened by
  /// `opening`.
  virtual Dual<1> hydraulic(const Dual<1>& mean, const Dual<1>& opening) const = 0;
};

}  // namespace talus
