#pragma once

#include "space/field.hpp"
#include "talus/base/vec3.hpp"

// Nodal values with a vector at each node.

namespace talus {

inline Vec3 vector_at(const NodalValues& values, int node, int dimension) {
  const double* first = &values[static_cast<std::size_t>(node) * dimension];
  return {first[0], first[1], dimension == 3 ? first[2] : 0};
}

inline void add_at(NodalValues& values, int node, int dimension, const Vec3& vector) {
  for (int axis = 0; axis < dimension; ++axis)
    values[static_cast<std::size_t>(node) * dimension + axis] += vector[axis];
}

/// first + factor * second
inline NodalValues plus(NodalValues first, double factor, const NodalValues& second) {
  for (std::size_t i = 0; i < first.size(); ++i) first[i] += factor * second[i];
  return first;
}

}  // namespace talus
