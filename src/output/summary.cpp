#include "output/summary.hpp"

#include <nlohmann/json.hpp>

#include "base/memory.hpp"
#include "output/fracture_figures.hpp"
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
  Json fracture_area = Json::object();
  const std::vector<double> areas = fracture_areas(space);
  for (std::size_t fracture = 0; fracture < areas.size(); ++fracture)
    fracture_area[model.fractures[fracture].name] = areas[fracture];
  return {{"cells", std::llround(space.ranks().sum(cells))},
          {"elements", std::llround(space.ranks().sum(cover.owned_elements))},
          {"patches", space.nodes(Field::displacement).total()},
          {"blocks", blocks},
          {"volume", volume},
          {"fracture_area", fracture_area},
          {"imbalance", cover.imbalance}};
}

Json point_json(const Case& model, const Vec3& point) {
  return std::vector(point.components.begin(), point.components.begin() + model.dimension());
}

Json slide_json(const Case& model, const Slide& slide) {
  return {{"volume", slide.volume}, {"depth", slide.depth}, {"centroid", point_json(model, slide.centre)}};
}

Json tip_json(const Case& model, const TipIntensity& tip) {
  Json json{{"fracture", model.fractures.at(model.fracture_parts.at(tip.part).fracture).name},
            {"at", point_json(model, tip.at)},
            {"k1", tip.factors[0]},
            {"k2", tip.factors[1]}};
  if (model.dimension() == 3) json["k3"] = tip.factors[2];
  if (tip.toughness > 0 && model.dimension() == 2)
    json["utilisation"] = greatest_hoop_stress(tip.factors).intensity / tip.toughness;
  return json;
}

void add_safety(const Case& model, const Assessment& least, Json& stage) {
  if (least.reduction || least.slip) stage["safety_factor"] = least.factor();
  if (const auto& reduction = least.reduction) {
    stage["reduction"] = {{"factor", reduction->factor}, {"time", reduction->time}, {"path", reduction->path}};
    if (reduction->mechanism) stage["mechanism"] = slide_json(model, *reduction->mechanism);
  }
  if (const auto& slip = least.slip) {
    stage["slices"] = {{"factor", slip->factor}, {"time", slip->time}};
    stage["slices"].update(slide_json(model, *slip));
    if (slip->circle)
      stage["surface"] = {{"center", point_json(model, slip->circle->centre)}, {"radius", slip->circle->radius}};
    for (const Vec3& corner : slip->polyline) stage["surface"]["polyline"].push_back(point_json(model, corner));
    if (slip->interslice_ratio) stage["interslice_ratio"] = *slip->interslice_ratio;
  }
}

Json stage_json(const Case& model, const Stage& plan, const StageRecord& stage) {
  Json balance = Json::object();
  for (const Substance substance : model.substances()) {
    const Balance& own = stage.balances[substance];
    Json& json =
        balance[substance_infos[substance].name] = {{"in", own.in()}, {"out", own.out()}, {"stored", own.stored}};
    if (substance == Substance::water) json["runoff"] = own.runoff();
    json["error"] = own.error();
  }
  Json json{{"name", stage.name},
            {"steps", stage.effort.steps},
            {"rejected_steps", stage.effort.rejected_steps},
            {"newton_iterations", stage.effort.newton_iterations},
            {"jacobians", stage.effort.jacobians},
            {"linear_solves", stage.effort.linear_solves},
            {"linear_iterations", stage.effort.linear_iterations},
            {"balance", balance}};
  for (const Substance substance : model.substances()) {
    if (is_still(model, plan, stage.balances[substance], substance))
      json[std::string(substance_infos[substance].name) + "_is_still"] = true;
  }
  add_safety(model, stage.least, json);
  if (stage.collapse) {
    json["collapse"] = {{"load_share", stage.collapse->load_share}};
    json["mechanism"] = slide_json(model, stage.collapse->slide);
  }
  for (std::size_t bar = 0; bar < stage.bar_forces.size(); ++bar) {
    if (!std::isnan(stage.bar_forces[bar])) json["reinforcement_force"][model.bars[bar].name] = stage.bar_forces[bar];
  }
  for (std::size_t fracture = 0; fracture < stage.fracture_safety.size(); ++fracture)
    json["fracture_safety"][model.fractures[fracture].name] = stage.fracture_safety[fracture];
  if (model.has_contact()) json["tips"] = Json::array();
  for (const TipIntensity& tip : stage.tips) json["tips"].push_back(tip_json(model, tip));
  for (int kind = 0; stage.energy && kind < BlockEnergy::count; ++kind)
    json["energy"][BlockEnergy::names[kind]] = stage.energy->amounts[kind];
  if (!stage.frequencies.empty()) json["frequencies"] = stage.frequencies;
  if (const auto& moved = stage.permanent_displacement)
    json["permanent_displacement"] = {{"size", norm((*moved)[0])},
                                      {"vector", point_json(model, (*moved)[0])},
                                      {"at", point_json(model, (*moved)[1])}};
  for (int row = 0; stage.permeability && row < model.dimension(); ++row)
    json["permeability"].push_back(point_json(model, (*stage.permeability)[row]));
  return json;
}

}  // namespace

std::string stage_summary_json(const Case& model, int stage, const StageRecord& record) {
  return stage_json(model, model.stages[stage], record).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string summary_json(const Space& space, const RunRecord& run, const Timings& timings) {
  const Ranks& ranks = space.ranks();
  const auto seconds = [&](Phase phase) { return ranks.max(timings.seconds(phase)); };
  Json summary{{"format", results_format},
               {"status", run.status},
               {"restart_time", run.restart_time},
               {"version", version()},
               {"title", space.model().title},
               {"ranks", ranks.size()},
               {"cores", ranks.cores()},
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
  for (std::size_t stage = 0; stage < run.stages.size(); ++stage)
    summary["stages"].push_back(stage_json(space.model(), space.model().stages[stage], run.stages[stage]));
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace talus
