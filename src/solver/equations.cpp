#include "solver/equations.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;

}  // namespace

Equations::Equations(const Space& space, std::vector<TermPointer> terms, Timings& timings)
    : space_(space), terms_(std::move(terms)), timings_(timings), tangent_(space) {
  if (!space.model().mechanics) return;
  const int nodes = space.nodes(displacement).local();
  const int dimension = space.dimension();
  skeleton_ = {NodeMatrix(nodes, dimension, dimension), NodeMatrix(nodes, dimension, 1),
               std::vector<int>(space.cover().elements.size())};
  space.ranks().together([this] {
    for (const auto& term : terms_) term->add_to_skeleton(skeleton_);
  });
  skeleton_.stiffness.pack();
  skeleton_.coupling.pack();
  space.cover().element_halo.update(skeleton_.is_tied);
}

void Equations::reset_step(const State& before, const Stepping& stepping) {
  before_ = &before;
  stepping_ = stepping;
  wetted_pressure_ = before.unknowns[pressure];
  wetness_ = wetness_before_ = nodal_wetness(space_, wetted_pressure_);
  for (const Field field : all_fields) forcing_.supply[field] = space_.zeros(field);
  forcing_.swept_volume = space_.zeros(pressure);
  forcing_.offset_strains.clear();
  forcing_.highest_level = before.highest_level;
  yielding_ = {};
  unbalance_ = {};
}

void Equations::start_from(State& state) {
  reset_step(state, {});
  Unknowns unmoved = state.unknowns;
  unmoved[displacement] = space_.zeros(displacement);
  const NodalValues volumes = skeleton_volume(iterate_at(unmoved, {}));
  for (std::size_t node = 0; node < volumes.size(); ++node) {
    if (std::isnan(state.skeleton_volume[node])) state.skeleton_volume[node] = volumes[node];
  }
}

void Equations::add_load(const NodalValues& forces) {
  std::ranges::transform(forces, forcing_.supply[displacement], forcing_.supply[displacement].begin(), std::plus());
}

void Equations::load_gradually(const Unknowns& start, const std::vector<Field>& fields) {
  yielding_.load_share = 0;
  unbalance_ = {};
  unbalance_ = residual(start, fields);
}

PlasticFlow Equations::plastic_flow(const Unknowns& unknowns, const std::vector<Field>& fields, bool with_gradient) {
  const Timings::Scope scope(timings_, Phase::assembly);
  const Iterate iterate = iterate_at(unknowns, fields);
  PlasticFlow flow;
  if (with_gradient) flow.gradient = space_.zeros(displacement);
  for (const auto& term : terms_) term->add_plastic_flow(iterate, flow);
  if (with_gradient) space_.nodes(displacement).halo().accumulate(flow.gradient, space_.dimension());
  std::array sums{flow.relief, flow.stress, flow.energy, flow.whole_energy};
  space_.ranks().sum(sums);
  return {sums[0], sums[1], sums[2], sums[3], std::move(flow.gradient)};
}

void Equations::settle(const Unknowns& unknowns, const std::vector<Field>& fields) {
  iterate_at(unknowns, fields);
  for (const auto& term : terms_) term->settle();
}

void Equations::linearise(const Unknowns& unknowns, const std::vector<Field>& fields, bool is_on) {
  const Timings::Scope scope(timings_, Phase::assembly);
  if (is_on) iterate_at(unknowns, fields);
  for (const auto& term : terms_) term->linearise(is_on);
}

bool Equations::give_way(const Unknowns& unknowns, const std::vector<Field>& fields) {
  iterate_at(unknowns, fields);
  bool broke = false;
  for (const auto& term : terms_) broke = term->give_way() || broke;
  return space_.ranks().any(broke);
}

void Equations::begin_step(const State& before, const Stepping& stepping) {
  const Timings::Scope scope(timings_, Phase::assembly);
  reset_step(before, stepping);
  space_.ranks().together([&] {
    for (const auto& term : terms_) term->begin_step(stepping_, before, forcing_);
  });
}

Iterate Equations::iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields) {
  if (unknowns[pressure] != wetted_pressure_) {
    wetted_pressure_ = unknowns[pressure];
    wetness_ = nodal_wetness(space_, wetted_pressure_);
  }
  Iterate iterate{stepping_, *before_, unknowns, wetness_, wetness_before_, skeleton_, forcing_, yielding_, {}};
  for (const Field field : fields) iterate.solves[field] = true;
  for (const auto& term : terms_) {
    if (iterate.solves[displacement]) term->prepare(iterate);
  }
  return iterate;
}

Residual Equations::sum_residual(const Iterate& iterate) const {
  Residual residual;
  for (const Field field : water_fields) residual.water_gained[field] = space_.zeros(field);
  for (const Field field : all_fields) residual.loss[field] = space_.zeros(field);
  for (const auto& term : terms_) term->add_residual(iterate, residual);
  return residual;
}

Unknowns Equations::residual(const Unknowns& unknowns, const std::vector<Field>& fields) {
  const Timings::Scope scope(timings_, Phase::assembly);
  auto [loss, gained] = sum_residual(iterate_at(unknowns, fields));
  for (const Field field : fields) {
    if (is_water(field) && stepping_.weight() > 0) {
      for (std::size_t node = 0; node < before_->water_gained[field].size(); ++node)
        gained[field][node] -= stepping_.time.carry * before_->water_gained[field][node];
      for (std::size_t node = 0; node < gained[field].size(); ++node)
        loss[field][node] += gained[field][node] / stepping_.weight();
    }
    std::ranges::transform(loss[field], forcing_.supply[field], loss[field].begin(), std::minus());
    space_.nodes(field).halo().accumulate(loss[field], space_.width(field));
    for (std::size_t i = 0; i < unbalance_[field].size(); ++i)
      loss[field][i] -= (1 - yielding_.load_share) * unbalance_[field][i];
  }
  return std::move(loss);
}

const Tangent& Equations::tangent(const Unknowns& unknowns, const std::vector<Field>& fields) {
  const Timings::Scope scope(timings_, Phase::assembly);
  const Iterate iterate = iterate_at(unknowns, fields);
  tangent_.clear();
  for (const auto& term : terms_) term->add_tangent(iterate, tangent_);
  return tangent_;
}

bool Equations::is_linear_in(const std::vector<Field>& fields) const {
  bool bends = false;
  for (const Field field : fields) {
    bends = bends || std::ranges::any_of(terms_, [field](const auto& term) { return !term->is_linear_in(field); });
  }
  return !space_.ranks().any(bends);
}

NodalValues Equations::skeleton_volume(const Iterate& iterate) const {
  NodalValues volume = space_.zeros(pressure);
  for (const auto& term : terms_) term->add_skeleton_volume(iterate, volume);
  space_.nodes(pressure).halo().accumulate(volume);
  volume.resize(space_.nodes(pressure).owned());
  return volume;
}

StepTotals Equations::totals(const Iterate& iterate, const State& after) const {
  const std::size_t boundaries = space_.model().boundaries.size();
  Exchange exchange{after, std::vector<double>(boundaries), std::vector<Vec3>(boundaries)};
  for (const Field field : water_fields)
    exchange.at[field] = {space_.zeros(field), space_.zeros(field), space_.zeros(field)};
  space_.ranks().together([&] {
    for (const auto& term : terms_) term->add_exchange(iterate, exchange);
  });
  // In and out are told apart node by node; from point to point, Nitsche's fluxes wiggle about their mean.
  std::vector<double> sums{exchange.supplied, exchange.drawn, 0};
  for (const Field field : water_fields) {
    auto& [inflow, rain, inflow_under_rain] = exchange.at[field];
    for (auto* values : {&inflow, &rain, &inflow_under_rain}) space_.nodes(field).halo().accumulate(*values);
    for (int node = 0; node < space_.nodes(field).owned(); ++node) {
      sums[inflow[node] > 0 ? 0 : 1] += std::abs(inflow[node]);
      sums[2] += std::max(rain[node] - std::max(inflow_under_rain[node], 0.0), 0.0);
    }
  }
  for (const Vec3& force : exchange.force) sums.insert(sums.end(), force.components.begin(), force.components.end());
  space_.ranks().sum(sums);
  space_.ranks().sum(exchange.inflow);
  StepTotals totals{std::move(exchange.inflow), {}, sums[0], sums[1], sums[2]};
  for (std::size_t i = 3; i < sums.size(); i += 3) totals.force.emplace_back(sums[i], sums[i + 1], sums[i + 2]);
  return totals;
}

StepTotals Equations::commit(const Unknowns& unknowns, State& state) {
  const Timings::Scope scope(timings_, Phase::assembly);
  const Iterate iterate = iterate_at(unknowns, space_.solved_fields());
  Iterate of_water = iterate;
  of_water.solves[displacement] = false;
  // `state` may be the one that the step began from, so the gain comes before any term writes to it.
  PerField<NodalValues> gained = sum_residual(of_water).water_gained;
  for (const auto& term : terms_) term->commit(iterate, state);
  StepTotals sums = totals(of_water, state);
  for (const Field field : water_fields) {
    space_.nodes(field).halo().accumulate(gained[field]);
    gained[field].resize(space_.nodes(field).owned());
    for (const double water : gained[field]) sums.water_gained += water;
  }
  sums.water_gained = space_.ranks().sum(sums.water_gained);
  state.skeleton_volume = skeleton_volume(of_water);
  state.water_gained = std::move(gained);
  state.unknowns = unknowns;
  if (!forcing_.standing_pressure.empty()) state.unknowns[Field::fracture_pressure] = forcing_.standing_pressure;
  state.time = stepping_.time.end;
  state.highest_level = forcing_.highest_level;
  return sums;
}

}  // namespace talus
