#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "model/case.hpp"

namespace talus {

/// The fields that results hold, in the order of their columns.
enum class ResultField {
  ux,
  uy,
  uz,
  sxx,
  syy,
  szz,
  sxy,
  syz,
  sxz,
  plastic_strain,
  fai,
  pore_pressure,
  head,
  saturation,
  water_content,
  qx,
  qy,
  qz,
  temperature,
  concentration,
  gas_pressure,
  permeability_factor,
  damage,
  fines_lost,
  vx,
  vy,
  vz,
  ax,
  ay,
  az,
  hydrodynamic_pressure,
  peak_displacement,
  peak_acceleration,
  peak_tension,
  peak_compression,
  mode_x,
  mode_y,
  mode_z,
  // On fractures only.
  aperture,
  opening,
  slip,
  normal_stress,
  shear_stress,
  local_safety,
  state,
  flow,
  peak_opening,
  // The movement of a mechanism, which has no columns.
  mx,
  my,
  mz,
  // At probes only: the first of the keys that vary in space, in the order of varying_names.
  first_varying
};

inline constexpr int most_varying_fields = 8;
inline constexpr int result_field_count = static_cast<int>(ResultField::first_varying) + most_varying_fields;

/// What laws of permeability keep under these fields' names.
inline constexpr std::array remembered_fields{ResultField::damage, ResultField::fines_lost};

struct ResultFieldInfo {
  std::string_view name;
  Unit unit;
};

const ResultFieldInfo& info(ResultField field);
/// That of its info, or of the key that it shows.
std::string name_of(const Case& model, ResultField field);

/// Those that a case has.
std::vector<ResultField> result_fields(const Case& model);
/// Those that its fractures have.
std::vector<ResultField> fracture_fields(const Case& model);
/// One or the other; in the ground, with the keys that vary in space.
std::vector<ResultField> result_fields(const Case& model, const Probe& probe);

}  // namespace talus
