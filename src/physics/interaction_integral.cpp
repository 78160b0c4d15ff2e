#include "physics/interaction_integral.hpp"

#include <numbers>

namespace talus {
namespace {

/// Of the radius: so far out the front advances in full, which keeps the poor field at the tip out of the integral.
constexpr double plateau = 0.25;

/// Falls smoothly from 1 at 0 to 0 at 1; with its slope. Its integral is a half.
std::array<double, 2> fading(double share) {
  share = std::clamp(share, 0.0, 1.0);
  return {1 - share * share * share * (10 + share * (6 * share - 15)), -30 * std::pow(share * (1 - share), 2)};
}

double contracted(const Tensor& a, const Tensor& b) { return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]); }
Vec3 column(const Tensor& tensor, int index) { return {tensor[0][index], tensor[1][index], tensor[2][index]}; }
Tensor in_axes(const Tensor& axes, const Tensor& tensor) { return axes * tensor * transpose(axes); }
Tensor minus(const Tensor& a, const Tensor& b) { return a + -1.0 * b; }

}  // namespace

InteractionIntegral::InteractionIntegral(const FrontPoint& front, const Elasticity& law, const Tensor& eigenstress,
                                         const Vec3& traction, bool is_ring)
    : front_(front), law_(law), is_ring_(is_ring) {
  for (int mode = 0; mode < (front.tip ? 2 : 3); ++mode) fields_.emplace_back(law, mode);
  const Vec3& normal = front.axes[1];
  const Vec3 rest = traction - eigenstress * normal;
  even_slip_ = rest / law.shear + (1 / law.oedometric() - 1 / law.shear) * dot(rest, normal) * normal;
  even_stress_ = eigenstress + law.stress(outer(even_slip_, normal));
}

std::optional<InteractionIntegral::Section> InteractionIntegral::section_at(const Vec3& point) const {
  Vec3 place = front_.axes * (point - front_.point);
  const double radius = front_.radius;
  if (dot(place, place) > 3 * radius * radius) return {};
  Section section{front_.axes, {}, {}};
  double stretch = 1 + dot(front_.bend, place);
  if (const double curvature = front_.bend[0]; !front_.tip && std::abs(curvature) * radius > 1e-9) {
    const double turn = std::atan2(curvature * place[2], stretch);
    stretch = std::hypot(stretch, curvature * place[2]);
    place = {(2 * place[0] + curvature * (place[0] * place[0] + place[2] * place[2])) / (stretch + 1), place[1],
             turn / curvature};
    section.axes[0] = std::cos(turn) * front_.axes[0] + std::sin(turn) * front_.axes[2];
    section.axes[2] = cross(section.axes[0], section.axes[1]);
  }
  const double distance = std::hypot(place[0], place[1]);
  if (distance >= radius || distance == 0 || std::abs(place[2]) >= radius) return {};
  section.bend = front_.bend / stretch;
  section.root =
      std::polar(std::sqrt(distance), (front_.tip ? front_.tip->angle_to(point) : std::atan2(place[1], place[0])) / 2);
  const auto [across, across_slope] = fading((distance / radius - plateau) / (1 - plateau));
  const auto [along, along_slope] = fading(std::abs(place[2]) / radius);
  section.advance = across * along;
  section.advance_gradient = along * across_slope / ((1 - plateau) * radius * distance) * Vec3{place[0], place[1]};
  section.advance_gradient[2] = across * along_slope * std::copysign(1 / (radius * stretch), place[2]);
  return section;
}

Tensor InteractionIntegral::gradient_of(const Ground& ground, const Section& section) const {
  Tensor gradient = minus(ground.gradient, outer(even_slip_, front_.axes[1]));
  if (is_ring_) gradient[2][2] -= even_slip_[0] * dot(ground.point - front_.point, front_.axes[1]) * norm(section.bend);
  return in_axes(section.axes, gradient);
}

void InteractionIntegral::add_volume(const Ground& ground, double volume) {
  const std::optional<Section> section = section_at(ground.point);
  if (!section) return;
  const Tensor gradient = gradient_of(ground, *section);
  const Tensor stress = in_axes(section->axes, minus(ground.stress, even_stress_));
  const Tensor eigenstress =
      minus(in_axes(section->axes, minus(ground.elastic_stress, even_stress_)), law_.stress(gradient));
  Vec3 force = ground.body_force;
  // About an axis, an even stress is not balanced.
  if (is_ring_) force += norm(section->bend) * (even_stress_[0] - even_stress_[2][2] * Vec3::axis(0));
  force = section->axes * force;
  const bool is_plain =
      section->bend == Vec3{} && contracted(eigenstress, eigenstress) <= 1e-18 * contracted(stress, stress);
  for (int mode = 0; mode < std::ssize(fields_); ++mode) {
    const CrackField::Sample crack = fields_[mode].at(section->root, section->bend, !is_plain);
    const double energy = contracted(crack.stress, gradient);
    const auto flux = [&](int axis) {
      return stress * column(crack.gradient, axis) + crack.stress * column(gradient, axis) - energy * Vec3::axis(axis);
    };
    const double source = section->bend[0] * flux(2)[2] - dot(force, column(crack.gradient, 0)) +
                          contracted(eigenstress, crack.slope) + dot(crack.divergence, column(gradient, 0));
    sums_[mode] += volume * (dot(flux(0), section->advance_gradient) + section->advance * source);
  }
}

void InteractionIntegral::add_face(const Ground& ground, const Vec3& point, const Vec3& normal, const Vec3& traction,
                                   double area) {
  std::optional<Section> section = section_at(point);
  const std::optional<Section> inside = section_at(ground.point);
  if (!section || !inside) return;
  if ((section->root * std::conj(inside->root)).real() < 0) section->root = -section->root;
  const Tensor gradient = gradient_of(ground, *section);
  const Vec3 pull = section->axes * (traction - even_stress_ * normal);
  const Vec3 outward = section->axes * normal;
  for (int mode = 0; mode < std::ssize(fields_); ++mode) {
    const CrackField::Sample crack = fields_[mode].at(section->root, section->bend, false);
    sums_[mode] -= area * section->advance *
                   (dot(pull, column(crack.gradient, 0)) + dot(crack.stress * outward, column(gradient, 0)) -
                    contracted(crack.stress, gradient) * outward[0]);
  }
}

void InteractionIntegral::add_force(const Vec3& point, const Vec3& force) {
  const std::optional<Section> section = section_at(point);
  for (int mode = 0; section && mode < std::ssize(fields_); ++mode) {
    const Tensor gradient = fields_[mode].at(section->root, section->bend, false).gradient;
    sums_[mode] -= section->advance * dot(section->axes * force, column(gradient, 0));
  }
}

Vec3 InteractionIntegral::factors() const {
  const double length = is_ring_ ? 2 * std::numbers::pi / norm(front_.bend) : front_.tip ? 1 : front_.radius;
  Vec3 found;
  for (int mode = 0; mode < std::ssize(fields_); ++mode)
    found[mode] = sums_[mode] / (length * fields_[mode].self_interaction());
  return found;
}

}  // namespace talus
