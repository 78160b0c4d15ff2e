#include "model/result_fields.hpp"

#include "material/permeability_law.hpp"
#include "model/varying_material.hpp"

namespace talus {
namespace {

constexpr int fixed_fields = static_cast<int>(ResultField::first_varying);
static_assert(most_varying_names <= most_varying_fields);

void add_permeability_fields(const Case& model, std::vector<ResultField>& fields) {
  if (!has_permeability_law(model.materials)) return;
  fields.push_back(ResultField::permeability_factor);
  for (const ResultField field : remembered_fields) {
    const auto keeps = [field](const PermeabilityLaw::Needs& needs) {
      return needs.memory != nullptr && needs.memory == info(field).name;
    };
    if (has_permeability_law(model.materials, keeps)) fields.push_back(field);
  }
}

}  // namespace

const ResultFieldInfo& info(ResultField field) {
  using namespace units;
  static constexpr std::array<ResultFieldInfo, fixed_fields + 1> infos{{{"ux", metre},
                                                                        {"uy", metre},
                                                                        {"uz", metre},
                                                                        {"sxx", pascal},
                                                                        {"syy", pascal},
                                                                        {"szz", pascal},
                                                                        {"sxy", pascal},
                                                                        {"syz", pascal},
                                                                        {"sxz", pascal},
                                                                        {"plastic_strain", one},
                                                                        {"fai", one},
                                                                        {"pore_pressure", pascal},
                                                                        {"head", metre},
                                                                        {"saturation", one},
                                                                        {"water_content", one},
                                                                        {"qx", speed},
                                                                        {"qy", speed},
                                                                        {"qz", speed},
                                                                        {"temperature", celsius},
                                                                        {"concentration", density},
                                                                        {"gas_pressure", pascal},
                                                                        {"permeability_factor", one},
                                                                        {"damage", one},
                                                                        {"fines_lost", one},
                                                                        {"vx", speed},
                                                                        {"vy", speed},
                                                                        {"vz", speed},
                                                                        {"ax", acceleration},
                                                                        {"ay", acceleration},
                                                                        {"az", acceleration},
                                                                        {"hydrodynamic_pressure", pascal},
                                                                        {"peak_displacement", metre},
                                                                        {"peak_acceleration", acceleration},
                                                                        {"peak_tension", pascal},
                                                                        {"peak_compression", pascal},
                                                                        {"mode_x", one},
                                                                        {"mode_y", one},
                                                                        {"mode_z", one},
                                                                        {"aperture", metre},
                                                                        {"opening", metre},
                                                                        {"slip", metre},
                                                                        {"normal_stress", pascal},
                                                                        {"shear_stress", pascal},
                                                                        {"local_safety", one},
                                                                        {"state", one},
                                                                        {"flow", {"m2/s", "a discharge per width"}},
                                                                        {"peak_opening", metre},
                                                                        {"mx", one},
                                                                        {"my", one},
                                                                        {"mz", one},
                                                                        {"varying", one}}};
  return infos[std::min(static_cast<int>(field), fixed_fields)];
}

std::string name_of(const Case& model, ResultField field) {
  const int varying = static_cast<int>(field) - fixed_fields;
  return varying < 0 ? std::string(info(field).name) : varying_names(model)[varying];
}

std::vector<ResultField> result_fields(const Case& model) {
  using enum ResultField;
  std::vector<ResultField> fields;
  if (model.mechanics) fields = {ux, uy, uz, sxx, syy, szz, sxy, syz, sxz};
  if (model.mechanics && model.has_strength()) fields.insert(fields.end(), {plastic_strain, fai});
  if (model.flow || model.gas || model.initial.has_pressure()) {
    fields.insert(fields.end(), {pore_pressure, head, saturation, water_content});
  }
  if (model.flow) fields.insert(fields.end(), {qx, qy, qz});
  if (model.heat) fields.push_back(temperature);
  if (model.solute) fields.push_back(concentration);
  if (model.gas) fields.push_back(gas_pressure);
  add_permeability_fields(model, fields);
  if (model.any_stage(&StageType::Work::motion)) {
    fields.insert(fields.end(), {vx, vy, vz, ax, ay, az});
    const auto has_water = [](const Condition& condition) {
      return std::ranges::any_of(condition.parts, [](const auto& part) { return part->water_level().has_value(); });
    };
    if (std::ranges::any_of(model.conditions, has_water)) fields.push_back(hydrodynamic_pressure);
  }
  if (model.any_stage(&StageType::Work::envelopes))
    fields.insert(fields.end(), {peak_displacement, peak_acceleration, peak_tension, peak_compression});
  if (model.any_stage(&StageType::Work::modes)) fields.insert(fields.end(), {mode_x, mode_y, mode_z});
  if (model.dimension() == 2) {
    for (const ResultField across : {uz, syz, sxz, qz, vz, az, mode_z}) std::erase(fields, across);
  }
  return fields;
}

std::vector<ResultField> fracture_fields(const Case& model) {
  using enum ResultField;
  std::vector fields{pore_pressure, head, saturation, aperture};
  if (model.mechanics) fields.insert(fields.end(), {opening, slip, normal_stress, shear_stress, local_safety, state});
  if (model.flow) fields.push_back(flow);
  if (model.heat) fields.push_back(temperature);
  if (model.solute) fields.push_back(concentration);
  if (model.any_stage(&StageType::Work::envelopes)) fields.push_back(peak_opening);
  return fields;
}

std::vector<ResultField> result_fields(const Case& model, const Probe& probe) {
  if (probe.fracture >= 0) return fracture_fields(model);
  std::vector<ResultField> fields = result_fields(model);
  for (int varying = 0; varying < std::ssize(varying_names(model)); ++varying)
    fields.push_back(static_cast<ResultField>(fixed_fields + varying));
  return fields;
}

}  // namespace talus
