#include "output/field_sampler.hpp"

#include "physics/element_flow.hpp"
#include "physics/skeleton.hpp"

namespace talus {

FieldSampler::FieldSampler(const Space& space, const State& state, int stage)
    : space_(space),
      unknowns_(state.unknowns),
      datum_(state.datum_in(stage)),
      wetness_(nodal_wetness(space, unknowns_[Field::pressure])) {}

std::vector<FieldSample> FieldSampler::at(int element, std::span<const Vec3> points) const {
  std::vector<FieldSample> samples(points.size());
  add_water(element, points, samples);
  if (space_.model().mechanics) add_skeleton(element, points, samples);
  return samples;
}

void FieldSampler::add_water(int element, std::span<const Vec3> points, std::vector<FieldSample>& samples) const {
  using enum ResultField;
  const Material& material = space_.material_of(element);
  const ElementFlow own(space_, element, unknowns_[Field::pressure], wetness_);
  const ElementFlow sound(space_, space_.sound_element(element), unknowns_[Field::pressure], wetness_);
  for (std::size_t i = 0; i < points.size(); ++i) {
    FieldSample& sample = samples[i];
    sample[pore_pressure] = own.pressure_at(own.frame().coordinates(points[i])).value;
    sample[head] = space_.model().surroundings.head_from_pressure(sample[pore_pressure], space_.position(points[i]));
    sample[saturation] = material.has_pore_water ? material.retention.at(sample[pore_pressure]).saturation.value : 0;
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
    const double pore_stress = own.pore_stress(shapes, unknowns_[Field::pressure], wetness_);
    const Tensor stress = sound.effective_stress(sound.shapes_at(points[i]), points[i], displacement, pore_stress);
    const std::array values{moved[0],     moved[1],     moved[2],     stress[0][0], stress[1][1],
                            stress[2][2], stress[0][1], stress[1][2], stress[0][2]};
    std::ranges::copy(values, &samples[i][ResultField::ux]);
  }
}

}  // namespace talus
