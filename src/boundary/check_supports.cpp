#include <fmt/format.h>

#include <Eigen/Cholesky>

#include "boundary/body_names.hpp"
#include "boundary/stage_conditions.hpp"
#include "boundary/well_posed.hpp"

namespace talus {
namespace {

using Resistance = Eigen::Matrix<double, 6, 6>;

/// Slides along x, y and z, then turns about them.
Vec3 rigid_motion(int mode, const Vec3& arm) { return mode < 3 ? Vec3::axis(mode) : cross(Vec3::axis(mode - 3), arm); }

std::vector<int> rigid_modes(const Case& model) {
  if (model.is_axisymmetric()) return {1};
  return model.dimension() == 2 ? std::vector{0, 1, 5} : std::vector{0, 1, 2, 3, 4, 5};
}

/// For each mass, the integrals over its supports of the products of the rigid motions' held parts.
std::vector<double> measure_resistance(const Space& space, const Bodies& masses, int stage) {
  const StageConditions conditions(space, stage);
  const Box bounds = space.painting().bounds();
  const TimeStep end = TimeStep::instant(space.model().stages[stage].end());
  std::vector<double> sums(static_cast<std::size_t>(masses.count) * Resistance::SizeAtCompileTime);
  space.ranks().together([&] {
    for (const SurfaceFace& face : space.cover().surface) {
      if (!conditions.affects(face, &BoundaryCondition::Effects::holds)) continue;
      Eigen::Map<Resistance> resistance(
          &sums[std::size_t{Resistance::SizeAtCompileTime} * masses.body_of[face.element]]);
      for (const auto& [point, weight] : space.rule_of(face, 2)) {
        const Tensor held = conditions.restraint(face, point, end).held;
        Eigen::Matrix<double, 3, 6> motions;
        for (int mode = 0; mode < 6; ++mode) {
          const Vec3 motion = held * rigid_motion(mode, (point - bounds.centre()) / bounds.longest_edge());
          motions.col(mode) << motion[0], motion[1], motion[2];
        }
        resistance += weight * motions.transpose() * motions;
      }
    }
  });
  space.ranks().sum(sums);
  return sums;
}

/// The way in which a mass can move, or nothing if it is held.
std::string freedom_of(Resistance resistance, const std::vector<int>& modes) {
  const double total = resistance.trace();
  if (total == 0) return "move in any direction";
  const double negligible = 1e-13 * total;
  for (int mode = 0; mode < 6; ++mode) {
    if (std::ranges::count(modes, mode) == 0) resistance(mode, mode) += total;
    if (mode < 3 && resistance(mode, mode) <= negligible) return fmt::format("slide along {}", "xyz"[mode]);
  }
  return resistance.ldlt().vectorD().minCoeff() <= negligible ? "slide or turn" : "";
}

}  // namespace

void check_supports(const Space& space, const Bodies& masses, int stage) {
  const std::vector<double> sums = measure_resistance(space, masses, stage);
  const std::vector<int> modes = rigid_modes(space.model());
  for (int mass = 0; mass < masses.count; ++mass) {
    const Eigen::Map<const Resistance> resistance(&sums[std::size_t{Resistance::SizeAtCompileTime} * mass]);
    const std::string freedom = freedom_of(resistance, modes);
    if (freedom.empty()) continue;
    throw SharedError(
        InputError(space.model().stages[stage].place,
                   fmt::format("nothing holds {}: it can {}", describe_body(space, masses, mass), freedom),
                   "Add a [[condition]] with a support, such as support = \"fixed\" on \"bottom\""));
  }
}

}  // namespace talus
