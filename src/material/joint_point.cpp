#include "material/joint_point.hpp"

namespace talus {
namespace {

Vec3 along_walls(const Vec3& vector, const Vec3& normal) { return vector - dot(vector, normal) * normal; }

/// The return to Coulomb's cone, as one equation in the effective compression.
class JointReturn {
 public:
  JointReturn(const Joint& joint, const JointPoint& settled, const JointLoading& loading)
      : joint_(joint),
        settled_(settled),
        loading_(loading),
        spring_(loading.stiffness),
        cohesion_(settled.is_broken ? 0 : joint.cohesion / loading.strength_divisor),
        tension_(settled.is_broken ? 0 : joint.tension),
        friction_(joint.tan_friction / loading.strength_divisor),
        dilation_(std::min(joint.tan_dilation, friction_)),
        shear_stiffness_(spring_ / (1 + spring_ * joint.shear_compliance)),
        trial_(shear_stiffness_ *
               along_walls(loading.held / spring_ - settled.slip + joint.shear_compliance * loading.initial_traction,
                           loading.normal)),
        shear_(norm(trial_)),
        closed_(settled.dilation -
                joint.opening_at(std::max(-dot(loading.initial_traction, loading.normal), -joint.tension)).value) {}

  JointPoint respond(Tensor& slopes) const {
    const Vec3& normal = loading_.normal;
    const double parting = excess(-tension_).value / spring_;
    const bool is_open = parting > 0;
    const double compression = is_open ? -tension_ : find_compression();
    const double slip = slip_at(compression).value;
    const Vec3 direction = slip > 0 ? trial_ / shear_ : Vec3{};

    JointPoint now = settled_;
    now.traction = (slip > 0 ? strength_at(compression) * direction : trial_) - compression * normal;
    now.jump = (loading_.held - now.traction) / spring_;
    now.slip += slip * direction;
    // Walls that are apart do not ride up on each other.
    if (!is_open) now.dilation += dilation_ * slip;
    now.parting = is_open ? parting + dilation_ * slip : 0;
    const bool has_bond = cohesion_ + tension_ > 0;
    now.state = is_open    ? JointState::open
                : slip > 0 ? JointState::sliding
                : has_bond ? JointState::bonded
                           : JointState::stuck;

    const double shear_share = shear_stiffness_ / spring_;
    const Vec3 compressing = is_open ? Vec3{} : (dilation_ * direction - normal) / excess(compression).slope[0];
    const Tensor in_plane = Tensor::identity() + outer(-normal, normal);
    Tensor of_traction = outer(friction_ * direction - normal, compressing);
    if (slip > 0) {
      of_traction += shear_share * strength_at(compression) / shear_ * (in_plane + outer(-direction, direction));
    } else if (!is_open || strength_at(compression) > 0) {
      of_traction += shear_share * in_plane;
    }
    slopes = 1 / spring_ * (Tensor::identity() + -1.0 * of_traction);
    return now;
  }

 private:
  double strength_at(double compression) const { return std::max(cohesion_ + friction_ * compression, 0.0); }

  Dual<1> slip_at(double compression) const {
    return max(0,
               Dual<1>::of(0, (shear_ - strength_at(compression)) / shear_stiffness_, -friction_ / shear_stiffness_));
  }

  /// The traction that the spring gives less that of a closed joint. It rises with the compression.
  Dual<1> excess(double compression) const {
    return Dual<1>::of(0, dot(loading_.held, loading_.normal) + compression) -
           spring_ * (joint_.opening_at(compression) + closed_ + dilation_ * slip_at(compression));
  }

  /// The excess is concave on either side of the end of Bandis's curve, so Newton's method gets there from below.
  double find_compression() const {
    double compression = -tension_;
    if (joint_.bandis && joint_.bandis->least_stress() > compression && excess(joint_.bandis->least_stress()).value < 0)
      compression = joint_.bandis->least_stress();
    for (int iteration = 0; iteration < 200; ++iteration) {
      const Dual<1> left = excess(compression);
      const double next = compression - left.value / left.slope[0];
      if (!(next > compression + 1e-15 * std::abs(compression))) break;
      compression = next;
    }
    return compression;
  }

  const Joint& joint_;
  const JointPoint& settled_;
  const JointLoading& loading_;
  double spring_;
  double cohesion_;
  double tension_;
  double friction_;
  double dilation_;
  /// Of the spring and the joint in series, and the traction that they give without further slip.
  double shear_stiffness_;
  Vec3 trial_;
  double shear_;
  /// What the opening of the closed joint has besides Joint::opening_at.
  double closed_;
};

}  // namespace

JointPoint respond(const Joint& joint, const JointPoint& settled, const JointLoading& loading, Tensor& slopes) {
  return JointReturn(joint, settled, loading).respond(slopes);
}

JointPoint respond_linearly(const Joint& joint, const JointPoint& settled, const JointLoading& loading,
                            const JointForesight& foreseen, double soft_stiffness, Tensor& slopes) {
  JointLoading there = loading;
  there.held = foreseen.traction + loading.stiffness * foreseen.jump;
  JointPoint now = respond(joint, settled, there, slopes);
  const bool turns_back =
      foreseen.state == JointState::sliding && dot(along_walls(now.traction, loading.normal), foreseen.traction) < 0;
  if (turns_back) {
    JointLoading soft = loading;
    soft.stiffness = soft_stiffness;
    soft.held = foreseen.traction + soft_stiffness * foreseen.jump;
    now = respond(joint, settled, soft, slopes);
    there.held = now.traction + loading.stiffness * now.jump;
    now = respond(joint, settled, there, slopes);
  }
  now.jump += slopes * (loading.held - there.held);
  now.traction = loading.held - loading.stiffness * now.jump;
  return now;
}

double shear_strength(const Joint& joint, const JointPoint& point, const Vec3& normal) {
  return std::max((point.is_broken ? 0 : joint.cohesion) - joint.tan_friction * dot(point.traction, normal), 0.0);
}

}  // namespace talus
