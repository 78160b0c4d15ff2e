#include "output/summary.hpp"

#include <nlohmann/json.hpp>

#include "base/memory.hpp"
#include "talus/base/version.hpp"

namespace talus {
namespace {

using Json = nlohmann::ordered_json;

Json cover_json(const Space& space, int blocks) {
  const Cover& cover = space.cover();
  const Case& model = space.model();
  std::vector<double> volumes(model.regions.size());
  double cells = 0;
  for (int element = 0; element < cover.owned_elements; ++element) {
    volumes[cover.elements[element].region] += space.volume_of(element);
    if (element == 0 || cover.elements[element].cell != cover.elements[element - 1].cell) ++cells;
  }
  space.ranks().sum(volumes);
  Json volume = Json::object();
  for (std::size_t region = 0; region < volumes.size(); ++region) {
    if (!model.regions[region].is_void()) volume[model.regions[region].name] = volumes[region];
  }
  return {{"cells", std::llround(space.ranks().sum(cells))},
          {"elements", std::llround(space.ranks().sum(cover.owned_elements))},
          {"patches", space.nodes(Field::displacement).total()},
          {"blocks", blocks},
          {"volume", volume},
          {"imbalance", cover.imbalance}};
}

Json stage_json(const StageRecord& stage, bool has_water) {
  Json balance = Json::object();
  if (has_water) {
    balance["water"] = {{"in", stage.water.in()},
                        {"out", stage.water.out()},
                        {"stored", stage.water.stored()},
                        {"runoff", stage.water.runoff()},
                        {"error", stage.water.error()}};
  }
  return {{"name", stage.name},
          {"steps", stage.effort.steps},
          {"rejected_steps", stage.effort.rejected_steps},
          {"newton_iterations", stage.effort.newton_iterations},
          {"linear_solves", stage.effort.linear_solves},
          {"linear_iterations", stage.effort.linear_iterations},
          {"balance", balance}};
}

}  // namespace

void WaterBalance::add(const TimeStep& step, const StepTotals& totals) {
  const std::array rates{totals.water_in, totals.water_out, totals.runoff};
  for (std::size_t i = 0; i < rates.size(); ++i) {
    last_step_[i] = step.length() > 0 ? step.carry * last_step_[i] + step.weight * rates[i] : rates[i];
    sums_[i] += last_step_[i];
  }
  stored_ += totals.water_gained;
}

double WaterBalance::error() const {
  const double scale = std::max({in(), out(), std::abs(stored_)});
  return scale > 0 ? std::abs(in() - out() - stored_) / scale : 0;
}

std::string summary_json(const Space& space, const RunRecord& run, const Timings& timings) {
  const Ranks& ranks = space.ranks();
  const auto seconds = [&](Phase phase) { return ranks.max(timings.seconds(phase)); };
  Json summary{{"format", results_format},
               {"status", run.status},
               {"version", version()},
               {"title", space.model().title},
               {"ranks", ranks.size()},
               {"unknowns", space.unknowns()},
               {"cover", cover_json(space, run.blocks)},
               {"seconds",
                {{"cover", seconds(Phase::cover)},
                 {"partition", seconds(Phase::partition)},
                 {"assembly", seconds(Phase::assembly)},
                 {"solve", seconds(Phase::solve)},
                 {"output", seconds(Phase::output)},
                 {"total", ranks.max(timings.total())}}},
               {"peak_memory", ranks.gather(std::vector{std::llround(peak_memory())})},
               {"warnings", run.warnings},
               {"stages", Json::array()}};
  if (!run.message.empty()) summary["message"] = run.message;
  for (const StageRecord& stage : run.stages) summary["stages"].push_back(stage_json(stage, space.model().flow));
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace talus
