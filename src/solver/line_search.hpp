#pragma once

#include <algorithm>
#include <functional>

namespace talus {

/// How much of a Newton step to take in ground that yields: all, unless it overshoots the least energy along it by far.
/// `slope` is the work of the residual on the step, at a share of it; it is last called with the result.
double search_line(double first_slope, const std::function<double(double share)>& slope);

/// The share of the elastic stiffness that the tangent of yielding ground keeps, as in Levenberg and Marquardt's
/// method. It grows when steps have to be cut, and fades when they do not.
class Damping {
 public:
  double value() const { return value_; }

  void after_step(double share_taken) {
    value_ = std::clamp(value_ * (share_taken == 1 ? 0.2 : share_taken > 0.3 ? 1 : 5), 1e-8, 0.1);
  }

 private:
  double value_ = 1e-4;
};

}  // namespace talus
