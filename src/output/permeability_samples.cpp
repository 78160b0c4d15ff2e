#include "output/permeability_samples.hpp"

#include "physics/permeabilities.hpp"

namespace talus {

void add_permeability(const Space& space, const State& state, int element, std::vector<FieldSample>& samples) {
  if (state.fabric.empty()) {
    for (FieldSample& sample : samples) sample[ResultField::permeability_factor] = 1;
    return;
  }
  const double factor = permeability_factor(state, element);
  const double of_flux = permeability_factor(state, space.sound_element(element));
  for (FieldSample& sample : samples) {
    sample[ResultField::permeability_factor] = factor;
    for (const ResultField flux : {ResultField::qx, ResultField::qy, ResultField::qz}) sample[flux] *= of_flux;
    for (const ResultField kept : remembered_fields)
      sample[kept] = permeability_memory(state, std::string(info(kept).name), element);
  }
}

}  // namespace talus
