#include "output/figures.hpp"

namespace talus {
namespace {

/// Ground that has come to rest on its yield surface lies a hair inside it.
constexpr double least_yielding_approach = 0.999;

/// By region, the share of its volume that has ever yielded, and the share that is at yield now.
std::vector<std::array<double, 2>> yielded_shares(const Space& space, const State& state) {
  std::vector<double> sums(3 * space.model().regions.size());
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    double* sum = &sums[3UL * space.cover().elements[element].region];
    const double volume = space.volume_of(element) / (space.dimension() + 1);
    for (const StressPoint& point : state.points_of(space.sound_element(element), space.dimension())) {
      const bool is_yielding = point.approach >= least_yielding_approach;
      sum[0] += volume;
      sum[1] += is_yielding || point.plastic_strain > 0 ? volume : 0;
      sum[2] += is_yielding ? volume : 0;
    }
  }
  space.ranks().sum(sums);
  std::vector<std::array<double, 2>> shares;
  for (std::size_t i = 0; i < sums.size(); i += 3) shares.push_back({sums[i + 1] / sums[i], sums[i + 2] / sums[i]});
  return shares;
}

}  // namespace

std::vector<Figure> figures_of(const Case& model) {
  using enum Figure::Kind;
  std::vector<Figure> figures;
  for (int index = 0; model.mechanics && index < std::ssize(model.regions); ++index) {
    if (model.regions[index].is_void() || !model.material_of(index).strength.exists()) continue;
    figures.push_back({yielded, model.regions[index].name, index, "yielded", units::one});
    figures.push_back({yielding, model.regions[index].name, index, "yielding", units::one});
  }
  for (int index = 0; model.mechanics && index < std::ssize(model.bars); ++index)
    figures.push_back({bar_force, model.bars[index].name, index, "force", units::newton});
  for (int index = 0; model.mechanics && index < std::ssize(model.fractures); ++index)
    figures.push_back({fracture_factor, model.fractures[index].name, index, "fracture_safety", units::one});
  if (model.any_stage(&StageType::Work::strength_reduction) || model.any_stage(&StageType::Work::slices))
    figures.push_back({safety_factor, "", 0, "safety_factor", units::one});
  const auto has_both = [](const Stage& stage) {
    return stage.type->work().strength_reduction && stage.type->work().slices;
  };
  if (std::ranges::any_of(model.stages, has_both))
    figures.push_back({slices_factor, "", 0, "slices_factor", units::one});
  return figures;
}

std::vector<double> measure_figures(const Space& space, const State& state, const Assessment& assessment,
                                    const std::vector<double>& fracture_factors) {
  using enum Figure::Kind;
  const auto shares =
      space.model().has_inelastic_ground() ? yielded_shares(space, state) : std::vector<std::array<double, 2>>();
  std::vector<double> values;
  for (const Figure& figure : figures_of(space.model())) {
    if (figure.kind == yielded) values.push_back(shares[figure.index][0]);
    if (figure.kind == yielding) values.push_back(shares[figure.index][1]);
    if (figure.kind == bar_force) values.push_back(state.bar_forces[figure.index]);
    if (figure.kind == fracture_factor) values.push_back(fracture_factors[figure.index]);
    if (figure.kind == safety_factor) values.push_back(assessment.factor());
    if (figure.kind == slices_factor) values.push_back(assessment.slip ? assessment.slip->factor : std::nan(""));
  }
  return values;
}

}  // namespace talus
