#include "analysis/examine.hpp"

#include "analysis/standing_ground.hpp"
#include "boundary/well_posed.hpp"
#include "physics/bar_pieces.hpp"
#include "physics/source_points.hpp"

namespace talus {
namespace {

std::vector<std::string> warn_of_lost_regions(const Space& space) {
  const Case& model = space.model();
  std::vector<double> elements(model.regions.size());
  for (int element = 0; element < space.cover().owned_elements; ++element)
    ++elements[space.cover().elements[element].region];
  space.ranks().sum(elements);
  std::vector<std::string> warnings;
  for (std::size_t index = 0; index < elements.size(); ++index) {
    const Region& region = model.regions[index];
    if (elements[index] > 0 || region.is_void()) continue;
    warnings.push_back(region.place.text() +
                       ": nothing is left of this region. Later regions overwrite earlier ones, and "
                       "one that is `inside` needs ground to lie in.");
  }
  return warnings;
}

void examine_stage(const Space& space, const Bodies& blocks, int stage) {
  const Case& model = space.model();
  const StageType& type = *model.stages[stage].type;
  for (const Source& source : model.sources) {
    if (source.in_stage[stage]) source_points(space, source);
  }
  check_values(space, stage);
  if (model.mechanics && type.work().equilibrium) check_supports(space, blocks, stage);
  if (model.flow && type.work().flow) undetermined_pressures(space, stage, space.zeros(Field::pressure));
  type.examine(space, stage);
}

}  // namespace

RunRecord examine(const Space& whole) {
  const Case& model = whole.model();
  State::initial(whole);
  cut_bars(whole);
  for (const Source& source : model.sources) source_points(whole, source);
  std::vector<double> areas;
  add_boundary_areas(whole, areas);
  const auto stages = static_cast<int>(model.stages.size());
  const auto for_each_ground = [&](const std::function<void(const Space&, int first, int end)>& visit) {
    for (int first = 0, end = 0; first < stages; first = end) {
      const StandingGround ground(whole, first);
      while (end < stages && ground.serves(end)) ++end;
      visit(ground.space(), first, end);
    }
  };
  for_each_ground([&areas](const Space& space, int, int) { add_boundary_areas(space, areas); });
  RunRecord record;
  record.blocks = find_blocks(whole.ranks(), whole.cover()).count;
  for (const auto& warnings : {model.warnings, warn_of_lost_regions(whole), check_selections(whole, areas)})
    record.warnings.insert(record.warnings.end(), warnings.begin(), warnings.end());
  for_each_ground([](const Space& space, int first, int end) {
    const Bodies blocks = find_blocks(space.ranks(), space.cover());
    for (int stage = first; stage < end; ++stage) examine_stage(space, blocks, stage);
  });
  return record;
}

}  // namespace talus
