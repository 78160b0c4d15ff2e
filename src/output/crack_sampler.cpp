// The part of FieldSampler that reads fractures.
#include "geometry/linear_fit.hpp"
#include "output/field_sampler.hpp"
#include "physics/crack_flow.hpp"

namespace talus {
namespace {

constexpr double greatest_local_safety = 10;

}  // namespace

std::vector<FieldSample> FieldSampler::on_crack(int crack, std::span<const Vec3> points) const {
  using enum ResultField;
  const Case& model = space_.model();
  const FractureRetention retention = space_.fractures().retention_of(crack);
  const CrackFlow water(space_, crack, pores_, mean_aperture(space_, state_, crack));
  const Vec3 drive = water.drive();
  const double fringe = cell_fringe(space_, crack);
  std::vector<FieldSample> samples(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    FieldSample& sample = samples[i];
    const Barycentric shapes = water.frame().coordinates(points[i]);
    const double pressure = water.pressure_at(shapes, fringe).value;
    sample[temperature] = scalar_at(Field::fracture_temperature, crack, shapes);
    sample[concentration] = scalar_at(Field::fracture_concentration, crack, shapes);
    sample[pore_pressure] = retention.drains() ? std::max(pressure, 0.0) : pressure;
    sample[head] = model.surroundings.head_from_pressure(sample[pore_pressure], space_.position(points[i]));
    sample[saturation] =
        retention.drains() ? std::clamp(1 + pressure / fringe, 0.0, 1.0) : retention.at(pressure).saturation.value;
    sample[aperture] = water.aperture().value;
    sample[flow] = model.flow && norm(drive) > 0 ? water.flux_along(drive / norm(drive)).value : 0;
  }
  if (space_.fractures().contact_rule(crack).empty()) return samples;
  for (std::size_t i = 0; i < points.size(); ++i) add_contact(crack, points[i], samples[i]);
  return samples;
}

std::vector<FieldSample> FieldSampler::on_whole_crack(int crack, std::span<const Vec3> points) const {
  const int standing = space_.cover().crack_for(crack);
  return standing >= 0 ? on_crack(standing, points) : std::vector(points.size(), FieldSample::missing());
}

void FieldSampler::add_contact(int crack, const Vec3& point, FieldSample& sample) const {
  using enum ResultField;
  const Crack& face = space_.cover().cracks[crack];
  const Joint& joint = space_.model().joint_of(face.sheet);
  const auto rule = space_.fractures().contact_rule(crack);
  const auto kept = std::span(state_.joints).subspan(space_.fractures().first_point(crack), rule.size());
  const auto nearest =
      std::ranges::min_element(rule, {}, [&](const WeightedPoint& at) { return norm(at.point - point); });
  JointPoint fitted = kept[nearest - rule.begin()];
  const LinearFit fit(rule, face.normal);
  fitted.jump = fitted.traction = {};
  double least_opening = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    fitted.jump += fit.share(i, point) * kept[i].jump;
    if (!state_.envelopes.opening.empty())
      sample[peak_opening] += fit.share(i, point) * state_.envelopes.opening[space_.fractures().first_point(crack) + i];
    fitted.traction += fit.share(i, point) * kept[i].traction;
    least_opening = std::min(least_opening, dot(kept[i].jump, face.normal));
  }
  const double across = dot(fitted.jump, face.normal);
  const double pull = dot(fitted.traction, face.normal);
  // The fit must not take a joint past what its points allow: closure, or tension.
  sample[opening] = least_opening < 0 ? across : std::max(across, 0.0);
  sample[peak_opening] = std::max(sample[peak_opening], 0.0);
  sample[normal_stress] = std::min(pull, fitted.is_broken ? 0 : joint.tension);
  sample[aperture] = hydraulic_aperture(space_.model(), face.sheet, sample[opening]);
  sample[slip] = norm(fitted.jump - across * face.normal);
  sample[shear_stress] = norm(fitted.traction - pull * face.normal);
  const double strength = shear_strength(joint, fitted, face.normal);
  sample[local_safety] = fitted.state == JointState::open ? 0
                         : fitted.state == JointState::sliding
                             ? 1
                             : std::clamp(strength / (sample[shear_stress] + 1e-300), 1.0, greatest_local_safety);
  sample[state] = static_cast<double>(fitted.state);
}

}  // namespace talus
