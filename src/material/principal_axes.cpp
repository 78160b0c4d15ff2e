#include "material/principal_axes.hpp"

#include <Eigen/Eigenvalues>

namespace talus {

PrincipalAxes principal_axes(const Mandel& tensor) {
  const Tensor full = tensor.tensor();
  if (tensor[4] == 0 && tensor[5] == 0) {
    const double half = (tensor[0] - tensor[1]) / 2;
    const double radius = std::sqrt(half * half + full[0][1] * full[0][1]);
    const double centre = (tensor[0] + tensor[1]) / 2;
    Vec3 first = half >= 0 ? Vec3{half + radius, full[0][1]} : Vec3{full[0][1], radius - half};
    first = radius > 0 ? first / norm(first) : Vec3::axis(0);
    return {{centre + radius, centre - radius, tensor[2]}, {first, Vec3{-first[1], first[0]}, Vec3::axis(2)}};
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(
      Eigen::Matrix3d::NullaryExpr([&full](Eigen::Index i, Eigen::Index j) { return full.rows[i].components[j]; }));
  PrincipalAxes axes;
  for (int i = 0; i < 3; ++i) {
    axes.values[i] = solver.eigenvalues()[i];
    for (int j = 0; j < 3; ++j) axes.directions[i][j] = solver.eigenvectors()(j, i);
  }
  return axes;
}

MandelMatrix definite_part(const MandelMatrix& matrix, double least) {
  using Matrix = Eigen::Matrix<double, 6, 6>;
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(Matrix::NullaryExpr(
      [&](Eigen::Index i, Eigen::Index j) { return (matrix.columns[i].parts[j] + matrix.columns[j].parts[i]) / 2; }));
  MandelMatrix result;
  for (int mode = 0; mode < 6; ++mode) {
    Mandel direction;
    for (int i = 0; i < 6; ++i) direction[i] = solver.eigenvectors()(i, mode);
    for (int i = 0; i < 6; ++i)
      result.columns[i] += std::max(solver.eigenvalues()[mode], least) * direction[i] * direction;
  }
  return result;
}

}  // namespace talus
