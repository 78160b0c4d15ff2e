#include "output/figures.hpp"

#include "output/fracture_figures.hpp"
#include "physics/block_energy.hpp"
#include "physics/tip_intensity.hpp"
#include "physics/wells.hpp"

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

void add_growth_figures(const Case& model, std::vector<Figure>& figures) {
  using enum Figure::Kind;
  for (int index = 0; model.mechanics && index < std::ssize(model.fractures); ++index) {
    const Fracture& fracture = model.fractures[index];
    if (!fracture.grows) continue;
    figures.push_back(
        {length, fracture.name, index, "length", model.is_axisymmetric() ? units::square_metre : units::metre});
    figures.push_back({opening_intensity, fracture.name, index, "k1", stress_intensity});
    figures.push_back({sliding_intensity, fracture.name, index, "k2", stress_intensity});
  }
  for (int index = 0; model.flow && index < std::ssize(model.sources); ++index) {
    const Source& source = model.sources[index];
    const bool is_well = !source.well.empty() || (model.has_growth() && source.fracture >= 0 && source.water);
    if (is_well && !source.name.empty())
      figures.push_back({Figure::Kind::well_pressure, source.name, index, "well_pressure", units::pascal});
  }
}

/// By fracture, the factors at its tip with the greatest hoop stress.
std::vector<Vec3> leading_factors(const Space& space, const State& state, int stage) {
  const Case& model = space.model();
  const double none = std::nan("");
  std::vector<Vec3> leading(model.fractures.size(), {none, none});
  for (const TipIntensity& tip : tip_intensities(space, state, stage, true)) {
    Vec3& own = leading[model.fracture_parts[tip.part].fracture];
    // Of two that are alike, rounding must not decide.
    if (std::isnan(own[0]) ||
        greatest_hoop_stress(tip.factors).intensity > (1 + 1e-6) * greatest_hoop_stress(own).intensity)
      own = tip.factors;
  }
  return leading;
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
  add_growth_figures(model, figures);
  for (int index = 0; model.has_large_displacement() && index < BlockEnergy::count; ++index)
    figures.push_back({energy, "energy", index, BlockEnergy::names[index], units::joule});
  return figures;
}

std::vector<double> measure_figures(const Space& space, const State& state, int stage, const Assessment& assessment,
                                    const std::vector<double>& fracture_factors) {
  using enum Figure::Kind;
  const auto shares =
      space.model().has_inelastic_ground() ? yielded_shares(space, state) : std::vector<std::array<double, 2>>();
  const bool grows = space.model().has_growth();
  const std::vector<double> lengths = grows ? fracture_areas(space) : std::vector<double>();
  const std::vector<Vec3> factors = grows ? leading_factors(space, state, stage) : std::vector<Vec3>();
  const std::optional<BlockEnergy> books = block_energy(state);
  std::vector<double> values;
  for (const Figure& figure : figures_of(space.model())) {
    if (figure.kind == yielded) values.push_back(shares[figure.index][0]);
    if (figure.kind == yielding) values.push_back(shares[figure.index][1]);
    if (figure.kind == bar_force) values.push_back(state.bar_forces[figure.index]);
    if (figure.kind == fracture_factor) values.push_back(fracture_factors[figure.index]);
    if (figure.kind == safety_factor) values.push_back(assessment.factor());
    if (figure.kind == slices_factor) values.push_back(assessment.slip ? assessment.slip->factor : std::nan(""));
    if (figure.kind == length) values.push_back(lengths[figure.index]);
    if (figure.kind == opening_intensity) values.push_back(factors[figure.index][0]);
    if (figure.kind == sliding_intensity) values.push_back(factors[figure.index][1]);
    if (figure.kind == energy) values.push_back(books ? books->amounts[figure.index] : std::nan(""));
    if (figure.kind != Figure::Kind::well_pressure) continue;
    const Source& source = space.model().sources[figure.index];
    values.push_back(source.in_stage[stage] ? talus::well_pressure(space, state, source) : std::nan(""));
  }
  return values;
}

}  // namespace talus
