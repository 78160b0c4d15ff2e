#include "study/stage_figures.hpp"

#include <fmt/format.h>

#include <cstring>
#include <nlohmann/json.hpp>

namespace talus {
namespace {

void collect_figures(const nlohmann::json& json, const std::string& path, std::map<std::string, double>& figures) {
  if (!json.is_structured()) {
    if (!json.is_string() && !json.is_boolean()) figures[path] = json.is_null() ? std::nan("") : json.get<double>();
    return;
  }
  int number = 0;
  for (const auto& [name, item] : json.items())
    collect_figures(item, (path.empty() ? "" : path + ".") + (json.is_array() ? std::to_string(++number) : name),
                    figures);
}

std::map<std::string, double> figures_in(const Case& model, int stage, const StageRecord& record) {
  std::map<std::string, double> figures;
  collect_figures(nlohmann::json::parse(stage_summary_json(model, stage, record)), "", figures);
  return figures;
}

/// With all that a finished stage of its kind may find. Lists whose length is not known have one item.
StageRecord fullest_record(const Case& model, const Stage& stage) {
  const StageType::Work work = stage.type->work();
  StageRecord record{stage.name};
  if (work.strength_reduction) record.least.reduction.emplace().mechanism.emplace();
  if (work.slices) {
    Slip& slip = record.least.slip.emplace();
    slip.circle.emplace();
    slip.interslice_ratio = 0;
  }
  if (model.mechanics) record.bar_forces.resize(model.bars.size());
  if (model.mechanics) record.fracture_safety.resize(model.fractures.size());
  if (model.has_contact()) record.tips.resize(1);
  if (stage.type_name == "permeability") record.permeability.emplace();
  if (work.modes) record.frequencies.resize(1);
  if (const Dynamics* dynamics = stage.type->dynamics()) {
    record.permanent_displacement.emplace();
    if (dynamics->has_large_displacement) record.energy.emplace();
  }
  return record;
}

}  // namespace

double stage_figure(const Case& model, int stage, const StageRecord& record, const std::string& path) {
  const auto figures = figures_in(model, stage, record);
  const auto found = figures.find(path);
  return found == figures.end() ? std::nan("") : found->second;
}

void check_stage_figure(const Case& model, int stage, const Entry& path) {
  std::string of_first_item = path.string();
  for (const std::string list : {"frequencies.", "tips."}) {
    if (!of_first_item.starts_with(list)) continue;
    const std::size_t digits = std::strspn(of_first_item.c_str() + list.size(), "0123456789");
    if (digits > 0 && of_first_item[list.size()] != '0') of_first_item.replace(list.size(), digits, "1");
  }
  const auto figures = figures_in(model, stage, fullest_record(model, model.stages[stage]));
  if (figures.contains(of_first_item)) return;
  std::vector<std::string> names;
  names.reserve(figures.size());
  for (const auto& [name, value] : figures) names.push_back(name);
  path.fail(fmt::format("stage \"{}\" has no figure \"{}\"", model.stages[stage].name, path.text),
            suggest(path.text, names));
}

Unit unit_of_stage_figure(const std::string& path) {
  constexpr Unit intensity{"Pa m^0.5", "a stress intensity factor"};
  const std::string dotted = "." + path + ".";
  // The first that fits.
  for (const auto& [part, unit] :
       std::initializer_list<std::pair<const char*, Unit>>{{".reinforcement_force.", units::newton},
                                                           {".fracture_safety.", units::one},
                                                           {".error.", units::one},
                                                           {".balance.water.", units::volume},
                                                           {".balance.heat.", units::joule},
                                                           {".balance.", units::kilogram},
                                                           {".energy.", units::joule},
                                                           {".permeability.", units::square_metre},
                                                           {".frequencies.", {"Hz", "a frequency"}},
                                                           {".time.", units::second},
                                                           {".volume.", units::volume},
                                                           {".depth.", units::metre},
                                                           {".centroid.", units::metre},
                                                           {".surface.", units::metre},
                                                           {".at.", units::metre},
                                                           {".permanent_displacement.", units::metre},
                                                           {".k1.", intensity},
                                                           {".k2.", intensity},
                                                           {".k3.", intensity}}) {
    if (dotted.find(part) != std::string::npos) return unit;
  }
  return units::one;
}

}  // namespace talus
