#include "material/strength/planes.hpp"

#include <algorithm>

namespace talus {

std::optional<PrincipalStress> return_to_planes(const Vec3& trial, const Elasticity& elasticity,
                                                std::span<const YieldPlane> planes) {
  // Column i of `relief` is the stress that plane i's flow takes away. Unused rows and columns stay the identity's.
  Tensor normals;
  Tensor relief;
  Vec3 excess;
  const int count = static_cast<int>(planes.size());
  for (int i = 0; i < count; ++i) {
    normals[i] = planes[i].normal;
    relief[i] = elasticity.stress(planes[i].flow) / elasticity.shear;
    excess[i] = dot(planes[i].normal, trial) - planes[i].limit;
  }
  relief = transpose(relief);
  Tensor system = normals * relief;
  for (int i = count; i < 3; ++i) system[i][i] = 1;
  const Tensor cofactors{{cross(system[1], system[2]), cross(system[2], system[0]), cross(system[0], system[1])}};
  const double determinant = dot(system[0], cofactors[0]);
  if (std::abs(determinant) < 1e-12) return {};
  const Tensor inverse = 1 / determinant * transpose(cofactors);
  const Vec3 flows = inverse * excess;
  if (std::ranges::min(flows.components) < -1e-11 * norm(flows)) return {};
  return PrincipalStress{trial - relief * flows, Tensor::identity() + -1 * (relief * (inverse * normals))};
}

}  // namespace talus
