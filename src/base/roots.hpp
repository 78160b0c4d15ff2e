#pragma once

#include <functional>

namespace talus {

/// A root between two points at which the function has opposite signs, to about 13 digits of their distance.
double find_root(const std::function<double(double)>& function, double low, double high);

}  // namespace talus
