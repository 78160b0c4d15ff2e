#include "solver/blocks/interior_point.hpp"

#include <algorithm>

namespace talus {
namespace {

/// Coulomb's cone needs an inside.
constexpr double least_friction = 1e-6;
/// Of its distance from each bound, what a step leaves at least.
constexpr double least_left = 0.02;
/// Of the one aimed for.
constexpr double least_product = 0.05;
constexpr double rounding = 1e-12;

Tensor inverse(const Tensor& tensor) {
  const Tensor columns{{cross(tensor[1], tensor[2]), cross(tensor[2], tensor[0]), cross(tensor[0], tensor[1])}};
  return 1 / dot(tensor[0], columns[0]) * transpose(columns);
}

/// Of a point of a cone, by its height and its offset from the axis.
double determinant(double height, const Vec3& offset) { return (height - norm(offset)) * (height + norm(offset)); }

}  // namespace

InteriorPoint::InteriorPoint(const Law& law, double pressure, double parting)
    : law_(law),
      tension_(law.is_broken ? 0 : law.joint->tension),
      friction_(std::max(law.joint->tan_friction, least_friction)),
      least_strength_(std::max((law.is_broken ? 0 : law.joint->cohesion) - friction_ * tension_, 0.0)),
      first_product_(pressure * parting),
      now_{pressure, {}, parting, 0, {}} {
  now_.slip_bound = first_product_ / strength(now_);
}

double InteriorPoint::progress() const {
  return (now_.pressure * now_.parting + strength(now_) * now_.slip_bound - dot(now_.shear, now_.slip)) /
         (2 * first_product_);
}

/// The cone of friction is scaled after Nesterov and Todd.
LinearContact InteriorPoint::aim(double progress) {
  const auto& [joint, is_broken, normal, stiffness, before] = law_;
  const double product = product_ = progress * first_product_;
  const double height = strength(now_);
  const double of_stress = determinant(height, now_.shear);
  aimed_ = {now_.pressure, now_.shear, product / now_.pressure, product * height / of_stress,
            product / of_stress * now_.shear};

  const double stress_size = std::sqrt(of_stress);
  const double slip_size = std::sqrt(determinant(now_.slip_bound, now_.slip));
  const double length =
      std::sqrt(2 + 2 * (height * now_.slip_bound - dot(now_.shear, now_.slip)) / (stress_size * slip_size));
  const double axial = (now_.slip_bound / slip_size + height / stress_size) / length;
  const Vec3 radial = -(now_.slip / slip_size + now_.shear / stress_size) / length;
  const Vec3 leaning = radial - axial * friction_ * normal;
  const Tensor in_plane = Tensor::identity() + outer(-normal, normal);
  slip_slope_ = slip_size / stress_size * (outer(2 * radial, leaning) + in_plane);
  bound_slope_ = -slip_size / stress_size * (2 * axial * leaning + friction_ * normal);

  const double dilation = std::min(joint->tan_dilation, joint->tan_friction);
  const Dual<1> opening = joint->opening_at(now_.pressure - tension_);
  const double opening_before = joint->opening_at(std::max(-dot(before, normal), -joint->tension)).value;
  const Tensor elastic = 1 / stiffness * Tensor::identity() + joint->shear_compliance * in_plane;
  const Vec3 jump = elastic * (traction() - before) + aimed_.slip +
                    (opening.value - opening_before + aimed_.parting + dilation * aimed_.slip_bound) * normal;
  const Vec3 of_gap = (now_.parting / now_.pressure - opening.slope[0]) * normal + dilation * bound_slope_;
  return {traction(), jump, inverse(elastic + slip_slope_ + outer(normal, of_gap))};
}

InteriorPoint::Variables InteriorPoint::towards(const Vec3& target, double share) const {
  const Vec3 change = target - traction();
  const double pull = dot(change, law_.normal);
  return {now_.pressure - share * pull, now_.shear + share * (change - pull * law_.normal),
          now_.parting + share * (aimed_.parting + now_.parting / now_.pressure * pull - now_.parting),
          now_.slip_bound + share * (aimed_.slip_bound + dot(bound_slope_, change) - now_.slip_bound),
          now_.slip + share * (aimed_.slip + slip_slope_ * change - now_.slip)};
}

double InteriorPoint::room_towards(const Vec3& target) const {
  const auto margins = [this](const Variables& at) {
    return std::array{at.pressure, at.parting, strength(at) - norm(at.shear), at.slip_bound - norm(at.slip)};
  };
  const std::array first = margins(now_);
  const auto fits = [&](double share) {
    return std::ranges::equal(margins(towards(target, share)), first,
                              [](double now, double before) { return now >= least_left * before; });
  };
  double share = 1;
  while (share > rounding && !fits(share)) share /= 2;
  if (share <= rounding) return 0;
  for (int halving = 1; halving <= 5; ++halving) {
    if (const double next = share * (1 + std::ldexp(1, -halving)); next < 1 && fits(next)) share = next;
  }
  return share;
}

double InteriorPoint::advance(const Vec3& target) {
  const Variables before = now_;
  const double share = room_towards(target);
  if (share > 0) now_ = towards(target, share);
  // A product that falls far below the aim would leave the next steps no room.
  const double least = least_product * product_;
  if (const double own = now_.pressure * now_.parting; own < least)
    (now_.pressure / before.pressure < now_.parting / before.parting ? now_.pressure : now_.parting) *= least / own;
  const double height = strength(now_);
  const double slip = norm(now_.slip);
  const double shear = norm(now_.shear);
  now_.slip_bound = std::max(now_.slip_bound, slip + std::max(least / (height + shear), rounding * slip));
  const double most = std::max(height - std::max(least / (now_.slip_bound + slip), rounding * height), 0.0);
  if (shear > most) now_.shear = most / shear * now_.shear;
  return share;
}

}  // namespace talus
