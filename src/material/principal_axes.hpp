#pragma once

#include "material/mandel.hpp"

namespace talus {

struct PrincipalAxes {
  Vec3 values;
  std::array<Vec3, 3> directions;
};

/// In no particular order, except that z comes last for a tensor with no shear out of the plane.
PrincipalAxes principal_axes(const Mandel& tensor);

/// The symmetric part of a matrix, with its eigenvalues raised to at least `least`.
MandelMatrix definite_part(const MandelMatrix& matrix, double least);

}  // namespace talus
