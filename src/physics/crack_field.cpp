#include "physics/crack_field.hpp"

#include <numbers>

namespace talus {
namespace {

using Complex = std::complex<double>;

/// Of the distance from the front, for central differences.
constexpr double difference_step = 1e-4;

}  // namespace

/// Kolosov's 2 G (u + i v) = kappa phi - z conj(phi') - conj(psi), in which phi and psi go like the root of z.
Tensor CrackField::gradient_at(Complex root, const Vec3& bend) const {
  const double scale = 1 / (2 * law_.shear * std::sqrt(2 * std::numbers::pi));
  const Complex inverse = std::conj(root) / std::norm(root);
  Tensor gradient;
  if (mode_ == 2) {
    const double moved = 4 * scale * root.imag();
    gradient[2] = {2 * scale * inverse.imag(), 2 * scale * inverse.real()};
    gradient[0][2] = -bend[0] * moved;
    gradient[1][2] = -bend[1] * moved;
    return gradient;
  }
  const Complex intensity = mode_ == 0 ? Complex(scale, 0) : Complex(0, scale);
  const Complex of_root = (law_.lambda + 3 * law_.shear) / (law_.lambda + law_.shear) * std::conj(intensity);
  const Complex of_conjugate = intensity / 2.0 - std::conj(intensity);
  const Complex mixed = -intensity / 2.0 * std::conj(inverse);
  const Complex moved = of_root * root + of_conjugate * std::conj(root) + mixed * root * root;
  const Complex by_place = of_root * inverse / 2.0 + mixed;
  const Complex by_conjugate = (of_conjugate - mixed * root * root * std::conj(inverse)) * std::conj(inverse) / 2.0;
  const Complex along = by_place + by_conjugate;
  const Complex across = Complex(0, 1) * (by_place - by_conjugate);
  gradient[0] = {along.real(), across.real()};
  gradient[1] = {along.imag(), across.imag()};
  gradient[2][2] = bend[0] * moved.real() + bend[1] * moved.imag();
  return gradient;
}

CrackField::Sample CrackField::at(Complex root, const Vec3& bend, bool with_derivatives) const {
  const Tensor gradient = gradient_at(root, bend);
  Sample sample{gradient, law_.stress(gradient)};
  if (!with_derivatives) return sample;
  const double step = difference_step * std::norm(root);
  const Complex inverse = std::conj(root) / std::norm(root);
  for (int axis = 0; axis < 2; ++axis) {
    const Complex change = (axis == 0 ? Complex(step / 2, 0) : Complex(0, step / 2)) * inverse;
    const Tensor slope = 0.5 / step *
                         (gradient_at(root + change, bend / (1 + step * bend[axis])) +
                          -1.0 * gradient_at(root - change, bend / (1 - step * bend[axis])));
    if (axis == 0) sample.slope = slope;
    sample.divergence += law_.stress(slope)[axis];
  }
  sample.divergence += sample.stress * bend - sample.stress[2][2] * bend + dot(sample.stress[2], bend) * Vec3::axis(2);
  return sample;
}

double CrackField::self_interaction() const {
  return mode_ == 2 ? 1 / law_.shear : law_.oedometric() / (2 * law_.shear * (law_.lambda + law_.shear));
}

}  // namespace talus
