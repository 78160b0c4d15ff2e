#include "model/case.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace talus {

double CoverSettings::finest_size() const {
  double finest = std::ranges::max(size.components);
  for (const Refinement& refinement : refinements) finest = std::min(finest, refinement.size);
  return finest;
}

double InitialState::value_at(Substance substance, const Vec3& position, int region,
                              const Surroundings& surroundings) const {
  const auto own = regions.find(region);
  const InitialPores& pores = own != regions.end() ? own->second : everywhere;
  if (substance == Substance::gas) return pores.gas_pressure ? pores.gas_pressure->at(position, {}) : 0;
  if (substance == Substance::heat) return pores.temperature ? pores.temperature->at(position, {}) : 20;
  if (substance == Substance::solute) return pores.concentration ? pores.concentration->at(position, {}) : 0;
  if (pores.head) return surroundings.pressure_from_head(pores.head->at(position, {}), position);
  if (pores.water_table) return surroundings.hydrostatic(pores.water_table->at(position, {}), position);
  return pores.pore_pressure ? pores.pore_pressure->at(position, {}) : 0;
}

bool InitialState::has_pressure() const {
  return everywhere.has_pressure() ||
         std::ranges::any_of(regions, [](const auto& own) { return own.second.has_pressure(); });
}

bool InitialState::has_gas_pressure() const {
  return everywhere.gas_pressure ||
         std::ranges::any_of(regions, [](const auto& own) { return own.second.gas_pressure.has_value(); });
}

bool InitialState::has_stress() const {
  return !k0.empty() || std::ranges::any_of(stress, [](const auto& component) { return component.has_value(); });
}

Tensor InitialState::stress_at(const Vec3& position) const {
  const auto part = [&](int index) { return stress[index] ? stress[index]->at(position, {}) : 0; };
  const Vec3 shear{part(3), part(4), part(5)};
  return {{Vec3{part(0), shear[0], shear[2]}, Vec3{shear[0], part(1), shear[1]}, Vec3{shear[2], shear[1], part(2)}}};
}

bool Case::is_always_saturated() const {
  return std::ranges::all_of(regions, [this](const Region& region) {
    return region.is_void() || materials[region.material].retention.is_always_saturated();
  });
}

std::vector<Substance> Case::substances() const {
  std::vector<Substance> solved;
  std::ranges::copy_if(all_substances, std::back_inserter(solved), [this](Substance one) { return solves(one); });
  return solved;
}

bool Case::has_vapour() const { return flow && std::ranges::any_of(materials, &Material::has_vapour); }

double Case::tolerance() const {
  const double furthest = std::max(norm(bounds.low), norm(bounds.high));
  return std::max(1e-9 * bounds.longest_edge(), 4 * std::numeric_limits<double>::epsilon() * furthest);
}

MaterialNeeds Case::material_needs() const {
  return {dimension(), mechanics, mechanics && surroundings.gravity > 0, flow, surroundings.fluid, heat, solute, gas};
}

bool Case::is_inelastic() const { return has_inelastic_ground() || has_contact() || (mechanics && !bars.empty()); }

bool Case::has_inelastic_ground() const {
  const auto remembers = [this](const Region& region) {
    return !region.is_void() && materials[region.material].is_inelastic();
  };
  return mechanics && std::ranges::any_of(regions, remembers);
}

bool Case::has_growth() const { return mechanics && std::ranges::any_of(fractures, &Fracture::grows); }

bool Case::has_large_displacement() const {
  return std::ranges::any_of(stages, [](const Stage& stage) {
    return stage.type->dynamics() != nullptr && stage.type->dynamics()->has_large_displacement;
  });
}

bool Case::has_strength() const {
  return std::ranges::any_of(regions, [this](const Region& region) {
    return !region.is_void() && materials[region.material].strength.exists();
  });
}

bool Case::any_stage(bool StageType::Work::*work) const {
  return std::ranges::any_of(stages, [work](const Stage& stage) { return stage.type->work().*work; });
}

std::string Case::format_point(const Vec3& position) const {
  // Rounded to about a ten-thousandth of the model, however many digits survey coordinates put before that.
  const double scale = std::pow(10.0, 4 - std::floor(std::log10(bounds.longest_edge())));
  std::vector<double> rounded(dimension());
  for (int axis = 0; axis < dimension(); ++axis) rounded[axis] = std::round(position[axis] * scale) / scale + 0.0;
  return fmt::format("({:.12g})", fmt::join(rounded, ", "));
}

}  // namespace talus
