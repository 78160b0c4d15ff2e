#include "output/field_sampler.hpp"

#include "output/permeability_samples.hpp"
#include "physics/block_memory.hpp"
#include "physics/element_flow.hpp"
#include "physics/skeleton.hpp"
#include "space/singular_tip.hpp"

namespace talus {
namespace {

/// Takes the stress and the flux from the axes of a block to the global ones.
void turn(const Tensor& rotation, FieldSample& sample) {
  using enum ResultField;
  const Tensor own{{Vec3{sample[sxx], sample[sxy], sample[sxz]}, Vec3{sample[sxy], sample[syy], sample[syz]},
                    Vec3{sample[sxz], sample[syz], sample[szz]}}};
  const Tensor stress = rotation * own * transpose(rotation);
  std::ranges::copy(std::array{stress[0][0], stress[1][1], stress[2][2], stress[0][1], stress[1][2], stress[0][2]},
                    &sample[sxx]);
  std::ranges::copy((rotation * Vec3{sample[qx], sample[qy], sample[qz]}).components, &sample[qx]);
}

}  // namespace

FieldSampler::FieldSampler(const Space& space, const State& state, int stage, const NodalValues* mechanism)
    : space_(space),
      state_(state),
      unknowns_(state.unknowns),
      mechanism_(mechanism),
      datum_(state.datum_in(stage)),
      pores_(state.pores(space)) {}

std::vector<FieldSample> FieldSampler::at(int element, std::span<const Vec3> points) const {
  std::vector<FieldSample> samples(points.size());
  add_water(element, points, samples);
  add_permeability(space_, state_, element, samples);
  // In a tip's own cell, rounding would decide which wall a point on the crack belongs to.
  std::vector<Vec3> aside;
  for (const int own : {element, space_.sound_element(element)}) {
    const SingularTip* singular = space_.singular_patches().of(own).tip;
    if (singular == nullptr || singular->anchor) continue;
    aside.assign(points.begin(), points.end());
    for (Vec3& point : aside) point += 1e-4 * singular->radius * turned_by(singular->tip->heading(), 1);
  }
  if (space_.model().mechanics) add_skeleton(element, aside.empty() ? points : aside, samples);
  if (space_.model().mechanics) add_motion(element, points, samples);
  if (const auto& memory = state_.blocks.memory) {
    for (FieldSample& sample : samples) turn(memory->rotation_of(element), sample);
  }
  return samples;
}

std::vector<FieldSample> FieldSampler::at_whole(int element, std::span<const Vec3> points) const {
  const int standing = space_.cover().element_for(element);
  return standing >= 0 ? at(standing, points) : std::vector(points.size(), FieldSample::missing());
}

double FieldSampler::scalar_at(Field field, int item, const Barycentric& shapes) const {
  const auto nodes = space_.nodes(field).of(item);
  const double first = unknowns_[field][nodes[0]];
  double value = first;
  for (std::size_t corner = 1; corner < nodes.size(); ++corner)
    value += shapes[corner] * (unknowns_[field][nodes[corner]] - first);
  return value;
}

void FieldSampler::add_water(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const {
  using enum ResultField;
  const Material& material = space_.material_of(element);
  const ElementFlow own(space_, element, pores_);
  const ElementFlow sound(space_, space_.sound_element(element), pores_);
  for (std::size_t i = 0; i < points.size(); ++i) {
    FieldSample& sample = samples[i];
    const Barycentric shapes = own.frame().coordinates(points[i]);
    sample[pore_pressure] = own.pressure_at(shapes).value;
    sample[gas_pressure] = scalar_at(Field::gas_pressure, element, shapes);
    sample[temperature] = scalar_at(Field::temperature, element, shapes);
    sample[concentration] = scalar_at(Field::concentration, element, shapes);
    sample[head] = space_.model().surroundings.head_from_pressure(sample[pore_pressure], space_.position(points[i]));
    sample[saturation] = material.has_pore_water
                             ? material.retention.at(sample[pore_pressure] - sample[gas_pressure]).saturation.value
                             : 0;
    sample[water_content] = material.porosity * sample[saturation];
    sample[qx] = sound.flux_along(Vec3::axis(0)).value;
    sample[qy] = sound.flux_along(Vec3::axis(1)).value;
    sample[qz] = sound.flux_along(Vec3::axis(2)).value;
  }
}

void FieldSampler::add_skeleton(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const {
  const NodalValues& displacement = unknowns_[Field::displacement];
  const Skeleton own(space_, element);
  const Skeleton sound(space_, space_.sound_element(element));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Shapes shapes = own.shapes_at(points[i]);
    const Vec3 moved =
        own.displacement(shapes, displacement) - (datum_ != nullptr ? own.displacement(shapes, *datum_) : Vec3{});
    const Tensor stress = sound.effective_stress(sound.shapes_at(points[i]), points[i], deformation_of(state_),
                                                 own.between_nodes(shapes, pores_, &Pore::push),
                                                 own.between_nodes(shapes, pores_, &Pore::expansion));
    const std::array values{moved[0],     moved[1],     moved[2],     stress[0][0], stress[1][1],
                            stress[2][2], stress[0][1], stress[1][2], stress[0][2]};
    std::ranges::copy(values, &samples[i][ResultField::ux]);
    if (mechanism_ != nullptr) {
      std::ranges::copy(sound.displacement(sound.shapes_at(points[i]), *mechanism_).components,
                        &samples[i][ResultField::mx]);
    }
  }
  if (is_inelastic(space_, sound.element())) add_inelastic(sound.element(), points, samples);
}

void FieldSampler::add_motion(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const {
  using enum ResultField;
  const Motion& motion = state_.motion;
  const std::vector<double>& peaks = state_.envelopes.ground;
  if (motion.velocity.empty() && peaks.empty() && state_.mode.shape.empty()) return;
  const int sound = space_.sound_element(element);
  const Skeleton skeleton(space_, sound);
  const StressPoints stress_points(space_, sound);
  const int count = space_.dimension() + 1;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Shapes shapes = skeleton.shapes_at(points[i]);
    for (const auto& [values, first] : {std::pair(&motion.velocity, vx), std::pair(&motion.acceleration, ax),
                                        std::pair(&state_.mode.shape, mode_x)}) {
      if (!values->empty()) std::ranges::copy(skeleton.displacement(shapes, *values).components, &samples[i][first]);
    }
    const Barycentric linear = space_.basis_of(element).at(points[i]).linear;
    for (int corner = 0; corner < count && !motion.hydrodynamic_pressure.empty(); ++corner)
      samples[i][hydrodynamic_pressure] +=
          linear[corner] * motion.hydrodynamic_pressure[space_.nodes(Field::pressure).of(element)[corner]];
    for (int quantity = 0; quantity < Envelopes::count && !peaks.empty(); ++quantity) {
      double peak = 0;
      for (int index = 0; index < count; ++index)
        peak += stress_points.share(index, points[i]) * peaks[(sound * count + index) * Envelopes::count + quantity];
      (&samples[i][peak_displacement])[quantity] = std::max(peak, 0.0);
    }
  }
}

/// Between the stress points all is linear; the two measures of yield are kept from overshooting.
void FieldSampler::add_inelastic(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const {
  const StressPoints stress_points(space_, element);
  const auto kept = state_.points_of(element, space_.dimension());
  const double greatest_approach = std::max(1.0, std::ranges::max(kept, {}, &StressPoint::approach).approach);
  for (std::size_t i = 0; i < points.size(); ++i) {
    StressPoint sum;
    for (int index = 0; index < std::ssize(kept); ++index) {
      const double share = stress_points.share(index, points[i]);
      sum.stress += share * kept[index].stress;
      sum.plastic_strain += share * kept[index].plastic_strain;
      sum.approach += share * kept[index].approach;
    }
    const Tensor stress = sum.stress.tensor();
    const std::array values{stress[0][0],
                            stress[1][1],
                            stress[2][2],
                            stress[0][1],
                            stress[1][2],
                            stress[0][2],
                            std::max(sum.plastic_strain, 0.0),
                            std::clamp(sum.approach, 0.0, greatest_approach)};
    std::ranges::copy(values, &samples[i][ResultField::sxx]);
  }
}

}  // namespace talus
