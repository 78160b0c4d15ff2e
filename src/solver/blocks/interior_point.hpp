#pragma once

#include "material/joint.hpp"

namespace talus {

/// traction = base_traction + slope * (jump - base_jump)
struct LinearContact {
  Vec3 base_traction;
  Vec3 base_jump;
  Tensor slope;

  Vec3 traction_at(const Vec3& jump) const { return base_traction + slope * (jump - base_jump); }
};

/// A contact in a primal-dual interior-point method. It is always a little open and a little pressed, and slips a
/// little below its strength; so its linear laws lie between those of the states, and change gradually. The products of
/// pressure and parting, and of spare strength and slip, are led to 0 together.
class InteriorPoint {
 public:
  /// A joint in series with a penalty. Jumps count from where it is closed under `traction_before`.
  struct Law {
    const Joint* joint;
    bool is_broken;
    Vec3 normal;
    double stiffness;
    Vec3 traction_before;
  };

  InteriorPoint() = default;
  /// It starts without shear, from a pressure above the tensile strength and a parting, which are both positive.
  InteriorPoint(const Law& law, double pressure, double parting);

  /// The mean product, over what it was at first.
  double progress() const;
  /// Newton's linear law towards a lower progress.
  LinearContact aim(double progress);
  /// Goes towards a traction of that law as far as it stays inside, and returns the share of the way.
  double advance(const Vec3& traction);

 private:
  struct Variables {
    double pressure = 0;
    Vec3 shear;
    double parting = 0;
    /// More than the size of the slip.
    double slip_bound = 0;
    Vec3 slip;
  };

  double strength(const Variables& at) const { return least_strength_ + friction_ * at.pressure; }
  Vec3 traction() const { return now_.shear - (now_.pressure - tension_) * law_.normal; }
  Variables towards(const Vec3& traction, double share) const;
  double room_towards(const Vec3& traction) const;

  Law law_{};
  double tension_ = 0;
  double friction_ = 0;
  double least_strength_ = 0;
  double first_product_ = 0;
  /// That of the last aim.
  double product_ = 0;
  Variables now_;
  /// Where the last aim leads if the traction stays, and the slopes against that.
  Variables aimed_;
  Vec3 bound_slope_;
  Tensor slip_slope_;
};

}  // namespace talus
