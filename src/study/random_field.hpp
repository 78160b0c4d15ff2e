#pragma once

#include <cstdint>

#include "talus/base/vec3.hpp"

namespace talus {

/// A standard normal field with the correlation exp(-sum (lag / length)^2): white noise on an endless lattice, averaged
/// with Gaussian weights. Its value depends on the position alone, and not on the model's extent or cover.
class RandomField {
 public:
  /// It is constant along an axis whose length is infinite or 0.
  RandomField(std::int64_t identity, const Vec3& lengths) : identity_(identity), lengths_(lengths) {}

  double at(const Vec3& position) const;

 private:
  std::int64_t identity_;
  Vec3 lengths_;
};

}  // namespace talus
