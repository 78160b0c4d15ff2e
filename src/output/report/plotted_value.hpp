#pragma once

#include <limits>

#include "talus/base/error.hpp"
#include "talus/model/value.hpp"

namespace talus::report {

/// NaN where a formula has no value: a plot asks at points that the solution does not, and must not end the run.
inline double plotted_value(const Value& value, const Vec3& position, const TimeStep& step) {
  try {
    return value.at(position, step);
  } catch (const InputError&) {
    return std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace talus::report
