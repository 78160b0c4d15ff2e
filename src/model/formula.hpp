#pragma once

#include <memory>

#include "talus/base/entry.hpp"

namespace talus {

/// An expression in x, y, z and t, all in SI.
class Formula {
 public:
  /// Throws InputError if the text is no formula.
  explicit Formula(const Entry& text);
  ~Formula();

  /// Throws InputError where the result is not a finite number.
  double at(const Vec3& position, double time) const;

 private:
  struct Evaluator;
  std::unique_ptr<Evaluator> evaluator_;
  Place place_;
};

}  // namespace talus
