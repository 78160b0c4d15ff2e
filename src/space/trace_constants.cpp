#include "space/trace_constants.hpp"

#include <Eigen/Eigenvalues>

namespace talus {
namespace {

Eigen::Matrix4d mass_matrix(const SimplexFrame& frame, std::span<const WeightedPoint> rule) {
  Eigen::Matrix4d mass = Eigen::Matrix4d::Zero();
  for (const auto& [point, weight] : rule) {
    const Eigen::Vector4d shapes(frame.coordinates(point).data());
    mass += weight * shapes * shapes.transpose();
  }
  return mass;
}

}  // namespace

double linear_trace_constant(const Simplex& cell, double cell_share, std::span<const WeightedPoint> element,
                             std::span<const WeightedPoint> faces) {
  const SimplexFrame frame(cell);
  const int corners = cell.dimension + 1;
  Eigen::Matrix4d within = mass_matrix(frame, element);
  within.topLeftCorner(corners, corners).array() += cell_share * cell.volume() / (corners * (corners + 1));
  within.diagonal().array() += cell_share * cell.volume() / (corners * (corners + 1));
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::Matrix4d> ratios(mass_matrix(frame, faces), within,
                                                                         Eigen::EigenvaluesOnly | Eigen::Ax_lBx);
  return ratios.eigenvalues().maxCoeff();
}

}  // namespace talus
