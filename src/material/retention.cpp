#include "material/retention.hpp"

#include <algorithm>

#include "material/law_table.hpp"

namespace talus {
namespace {

auto declaring(double& residual) {
  return [&residual](Keys& keys, RetentionLaw& law) {
    law.declare(keys);
    keys.quantity("residual", residual, units::one, "Saturation is residual + (1 - residual) Se").at_least(0).below(1);
  };
}

}  // namespace

Retention Retention::read(const Entry& table, const Fluid& fluid) {
  Retention retention;
  retention.law_ = read_law<RetentionLaw>(table, "retention model", declaring(retention.residual_));
  retention.unit_weight_ = fluid.unit_weight();
  return retention;
}

std::vector<KeySet> Retention::describe() {
  Retention sample;
  return describe_laws<RetentionLaw>(declaring(sample.residual_));
}

Wetness Retention::at(double pore_pressure) const {
  if (law_ == nullptr || pore_pressure >= 0) return {};
  const auto suction = Dual<1>::of(0, -pore_pressure, -1);
  const auto taken = max(suction, straight_suction);
  auto [effective, relative] = law_->at({taken, taken / unit_weight_});
  if (suction.value < straight_suction) {
    effective = 1 + (effective.value - 1) / straight_suction * suction;
    relative = 1 + (relative.value - 1) / straight_suction * suction;
  }
  return {residual_ + (1 - residual_) * effective, least_conductivity + (1 - least_conductivity) * relative};
}

Dual<1> Retention::gas_conductivity(double pore_pressure) const {
  if (law_ == nullptr || pore_pressure >= 0) return least_gas_conductivity;
  const auto suction = Dual<1>::of(0, -pore_pressure, -1);
  const auto taken = max(suction, straight_suction);
  const RetentionLaw::Suction both{taken, taken / unit_weight_};
  return least_gas_conductivity + suction / taken * law_->gas_conductivity(both, law_->at(both).effective_saturation);
}

}  // namespace talus
