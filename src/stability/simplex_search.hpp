#pragma once

#include <functional>
#include <vector>

namespace talus {

/// Moves `point` towards a local minimum without derivatives, from first steps of the sizes given, and returns the
/// value there. It takes the same course on every rank.
double minimise(const std::function<double(const std::vector<double>&)>& function, std::vector<double>& point,
                const std::vector<double>& steps, int most_evaluations);

}  // namespace talus
