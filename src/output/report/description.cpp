#include "output/report/description.hpp"

#include "base/angles.hpp"
#include "model/result_fields.hpp"
#include "output/report/limits.hpp"

namespace talus::report {
namespace {

const char* space_name(Idealisation idealisation) {
  switch (idealisation) {
    case Idealisation::plane_strain:
      return "plane_strain";
    case Idealisation::plane_stress:
      return "plane_stress";
    case Idealisation::axisymmetric:
      return "axisymmetric";
    case Idealisation::solid:
      break;
  }
  return "3d";
}

Json physics_json(const Case& model) {
  std::vector<const char*> names;
  if (model.mechanics) names.push_back("mechanics");
  if (model.flow) names.push_back("flow");
  for (const Substance substance : model.substances()) {
    if (substance != Substance::water) names.push_back(substance_infos[substance].name);
  }
  return Json::list(names);
}

/// Those that the case's physics uses.
Json properties_json(const Case& model, const Material& material) {
  std::vector<Json> properties;
  const auto add = [&](const char* name, const Unit& unit, double value) {
    properties.push_back(Json::object({{"name", name}, {"unit", unit.symbol}, {"value", value}}));
  };
  if (model.mechanics) {
    if (model.surroundings.gravity > 0)
      add("saturated_density", units::density, material.base_density + material.pore_water_density);
    const double poisson = material.elasticity.lambda / (2 * (material.elasticity.lambda + material.elasticity.shear));
    add("young", units::pascal, 2 * material.elasticity.shear * (1 + poisson));
    add("poisson", units::one, poisson);
  }
  if (model.has_strength()) {
    const Coulomb strength =
        material.strength.exists() ? material.strength.at(0, {}) : Coulomb{std::nan(""), std::nan("")};
    add("cohesion", units::pascal, strength.cohesion);
    add("friction", units::degree, degrees_of(std::atan(strength.tan_friction)));
  }
  if (model.mechanics &&
      std::ranges::any_of(model.materials, [](const Material& any) { return any.toughness.has_value(); }))
    add("toughness", stress_intensity, material.toughness.value_or(std::nan("")));
  if (model.flow || model.gas) {
    add("porosity", units::one, material.porosity);
    add("greatest_conductivity", units::speed, material.greatest_mobility * model.surroundings.fluid.unit_weight());
  }
  if (model.heat) {
    const Thermal& thermal = material.thermal;
    const double water = material.has_pore_water ? material.porosity : 0;
    add("saturated_thermal_conductivity", units::thermal_conductivity,
        thermal.dry_conductivity + water * thermal.wet_conductivity);
    add("saturated_heat_capacity", units::heat_capacity, thermal.dry_capacity + water * thermal.wet_capacity);
  }
  if (model.solute) add("dispersivity", units::metre, material.solute.along);
  return Json::list(properties);
}

Json region_json(const Case& model, const Region& region) {
  if (region.is_void()) return Json::object({{"name", region.name}, {"material", {}}});
  const Material& material = model.materials[region.material];
  return Json::object({{"name", region.name},
                       {"material", material.name},
                       {"hasPoreWater", material.has_pore_water},
                       {"properties", properties_json(model, material)}});
}

/// The indices of its stages.
Json stages_json(const Action& action) {
  std::vector<int> stages;
  for (int stage = 0; stage < std::ssize(action.in_stage); ++stage) {
    if (action.in_stage[stage]) stages.push_back(stage);
  }
  return Json::list(stages);
}

Json condition_json(const Case& model, const Condition& condition) {
  std::vector<std::string> boundaries;
  for (std::size_t index = 0; index < model.boundaries.size(); ++index) {
    if (condition.on[index]) boundaries.push_back(model.boundaries[index].name);
  }
  const auto key_json = [](const auto& key) { return Json::object({{"name", key.first}, {"text", key.second}}); };
  return Json::object({{"on", Json::list(boundaries)},
                       {"keys", Json::list(condition.summary, key_json)},
                       {"stages", stages_json(condition)}});
}

Json source_json(const Case& model, const Source& source) {
  std::vector<const char*> gives;
  if (source.water || source.pore_pressure) gives.push_back("water");
  if (source.heat) gives.push_back("heat");
  if (source.solute) gives.push_back("solute");
  if (!source.force.empty()) gives.push_back("force");
  return Json::object({{"at", source.at ? Json(*source.at) : Json()},
                       {"region", source.region < 0 ? Json() : Json(model.regions[source.region].name)},
                       {"fracture", source.fracture < 0 ? Json() : Json(model.fractures[source.fracture].name)},
                       {"well", Json::list(source.well)},
                       {"gives", Json::list(gives)},
                       {"stages", stages_json(source)}});
}

Json stage_json(const Stage& stage) {
  return Json::object(
      {{"name", stage.name},
       {"type", stage.type_name},
       {"start", stage.start},
       {"end", stage.end()},
       {"resetsDisplacement", stage.reset_displacement},
       {"method", stage.type->work().slices_method},
       {"hasRegion", Json::list(stage.standing.regions, [](int placed) { return placed != Standing::absent; })},
       {"hasBar", Json::list(stage.standing.bars, [](bool stands) { return stands; })}});
}

Json bar_json(const Reinforcement& bar) {
  return Json::object(
      {{"name", bar.name}, {"polyline", Json::list(bar.polyline)}, {"capacity", bar.capacity}, {"bonded", bar.bonded}});
}

Json fracture_json(const Case& model, const Fracture& fracture) {
  const Joint& joint = model.joints[fracture.joint];
  return Json::object({{"name", fracture.name},
                       {"joint", joint.name},
                       {"grows", fracture.grows},
                       {"aperture", joint.aperture},
                       {"cohesion", joint.cohesion},
                       {"friction", degrees_of(std::atan(joint.tan_friction))}});
}

Json probe_json(const Probe& probe) {
  return Json::object({{"name", probe.name},
                       {"at", probe.points.front()},
                       {"isOnFracture", probe.fracture >= 0},
                       {"to", probe.is_line() ? Json(probe.points.back()) : Json()}});
}

Json field_json(ResultField field) {
  return Json::object({{"name", info(field).name}, {"unit", info(field).unit.symbol}});
}

}  // namespace

Json description_json(const Case& model) {
  return Json::object(
      {{"space", space_name(model.idealisation)},
       {"physics", physics_json(model)},
       {"gravity", model.surroundings.gravity},
       {"start", model.start ? Json(*model.start) : Json()},
       {"cellSize", model.cover.finest_size()},
       {"regions", Json::list(model.regions, [&](const Region& region) { return region_json(model, region); })},
       {"conditions", Json::list(model.conditions, [&](const Condition& one) { return condition_json(model, one); })},
       {"sources", Json::list(model.sources, [&](const Source& source) { return source_json(model, source); })},
       {"stages", Json::list(model.stages, stage_json)},
       {"bars", Json::list(model.bars, bar_json)},
       {"fractures", Json::list(model.fractures, [&](const Fracture& one) { return fracture_json(model, one); })},
       {"fractureFields", Json::list(fracture_fields(model), field_json)},
       {"probes", Json::list(model.probes, probe_json)},
       {"fields", Json::list(result_fields(model), field_json)},
       // A client has no use for the folders of the machine that ran it.
       {"file", model.file.filename().string()},
       {"overrides", Json::list(model.overrides)},
       {"text", std::string_view(model.text).substr(0, limits::case_bytes)},
       {"textIsCut", model.text.size() > limits::case_bytes}});
}

}  // namespace talus::report
