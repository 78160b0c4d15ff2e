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
  if (model.flow) {
    balance["water"] = {{"in", stage.water.in()},
                        {"out", stage.water.out()},
                        {"stored", stage.water.stored()},
                        {"runoff", stage.water.runoff()},
                        {"error", stage.water.error()}};
  }
  Json json{{"name", stage.name},
            {"steps", stage.effort.steps},
            {"rejected_steps", stage.effort.rejected_steps},
            {"newton_iterations", stage.effort.newton_iterations},
            {"linear_solves", stage.effort.linear_solves},
            {"linear_iterations", stage.effort.linear_iterations},
            {"balance", balance}};
  if (model.flow && is_still(model, plan, stage.water)) json["water_is_still"] = true;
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
  for (int row = 0; stage.permeability && row < model.dimension(); ++row)
    json["permeability"].push_back(point_json(model, (*stage.permeability)[row]));
  return json;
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

bool is_still(const Case& model, const Stage& stage, const WaterBalance& water) {
  // Pockets of joints that nothing feeds leak a trace of their water in a steady stage.
  if (!model.fractures.empty() && stage.end() == stage.start && water.in() == 0) return true;
  // Against what a unit gradient drives through the whole model: in its most and in its least pervious ground.
  double greatest = 0;
  double least = HUGE_VAL;
  for (const Material& material : model.materials) {
    greatest = std::max(greatest, material.greatest_mobility);
    if (material.has_pore_water) least = std::min(least, material.greatest_mobility);
  }
  for (const FracturePart& part : model.fracture_parts) {
    // As if the fracture were spread over the model.
    const double mobility = model.joints[model.fractures[part.fracture].joint].mobility_at(part.aperture) *
                            part.aperture / model.bounds.longest_edge();
    greatest = std::max(greatest, mobility);
    least = std::min(least, mobility);
  }
  const double area = std::pow(model.bounds.longest_edge(), model.dimension() == 3 || model.is_axisymmetric() ? 2 : 1);
  const double span = stage.end() > stage.start ? stage.end() - stage.start : 1;
  const double rounding =
      std::min(1e-10 * greatest, 1e-5 * least) * model.surroundings.fluid.unit_weight() * area * span;
  return std::max({water.in(), water.out(), std::abs(water.stored())}) <= rounding;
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
  for (std::size_t stage = 0; stage < run.stages.size(); ++stage)
    summary["stages"].push_back(stage_json(space.model(), space.model().stages[stage], run.stages[stage]));
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace talus
