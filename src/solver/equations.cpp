#include "solver/equations.hpp"

#include <numeric>

#include "physics/holding.hpp"
#include "physics/permeabilities.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;

bool has_scalar(const std::vector<Field>& fields) { return !fields.empty() && is_scalar(fields.back()); }

const YieldingGround* find_yielding_ground(const std::vector<TermPointer>& terms) {
  for (const auto& term : terms) {
    if (const YieldingGround* ground = term->yielding_ground()) return ground;
  }
  return nullptr;
}

}  // namespace

Equations::Equations(const Space& space, std::vector<TermPointer> terms, Timings& timings)
    : space_(space), terms_(std::move(terms)), timings_(timings), tangent_(space), inertia_(space) {
  if (has_permeability_law(space.model().materials))
    permeabilities_ = std::make_shared<Permeabilities>(space, find_yielding_ground(terms_));
  if (!space.model().mechanics) return;
  const int nodes = space.nodes(displacement).local();
  const int dimension = space.dimension();
  skeleton_ = {NodeMatrix(nodes, dimension, dimension), NodeMatrix(nodes, dimension, 1),
               std::vector<int>(space.cover().elements.size())};
  const auto is_explicit = [](const Stage& stage) {
    return stage.type->dynamics() != nullptr && stage.type->dynamics()->is_explicit;
  };
  if (std::ranges::any_of(space.model().stages, is_explicit)) skeleton_.irregular_stiffness = skeleton_.stiffness;
  space.ranks().together([this] {
    for (const auto& term : terms_) term->add_to_skeleton(skeleton_);
  });
  if (skeleton_.irregular_stiffness) skeleton_.irregular_stiffness->pack();
  skeleton_.stiffness.pack();
  skeleton_.coupling.pack();
  space.cover().element_halo.update(skeleton_.is_tied);
}

void Equations::reset_step(const State& before, const Stepping& stepping) {
  before_ = &before;
  stepping_ = stepping;
  for (const Field field : scalar_fields) pores_source_[field] = before.unknowns[field];
  pores_ = pores_before_ = before.pores(space_);
  for (const Field field : all_fields) forcing_.supply[field] = space_.zeros(field);
  forcing_.swept_volume = space_.zeros(pressure);
  forcing_.offset_strains.clear();
  forcing_.highest_level = before.highest_level;
  yielding_ = {};
  unbalance_ = {};
}

void Equations::hold_permeability() {
  if (permeabilities_) permeabilities_->hold();
}

void Equations::start_from(State& state) {
  reset_step(state, {});
  if (permeabilities_) {
    permeabilities_->apply(iterate_at(state.unknowns, {}), pores_);
    permeabilities_->commit(state);
  }
  Unknowns unmoved = state.unknowns;
  unmoved[displacement] = space_.zeros(displacement);
  const NodalValues volumes = skeleton_volume(iterate_at(unmoved, {}));
  for (std::size_t node = 0; node < volumes.size(); ++node) {
    if (std::isnan(state.skeleton_volume[node])) state.skeleton_volume[node] = volumes[node];
  }
}

void Equations::start_moving(State& state) {
  begin_step(state, {TimeStep::instant(state.time)});
  const NodalValues unbalance = residual(state.unknowns, {displacement})[displacement];
  const Iterate iterate = iterate_at(state.unknowns, {displacement});
  for (const auto& term : terms_) term->start_moving(iterate, unbalance, state);
}

double Equations::squared_load() const {
  NodalValues forces = forcing_.supply[displacement];
  space_.nodes(displacement).halo().accumulate(forces, space_.dimension());
  const auto owned = forces.begin() + std::ptrdiff_t{space_.dimension()} * space_.nodes(displacement).owned();
  return space_.ranks().sum(std::inner_product(forces.begin(), owned, forces.begin(), 0.0));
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

void Equations::find_movement(const NodalValues& displacements) {
  const Kinematics* kinematics = stepping_.kinematics;
  movement_ = kinematics != nullptr ? Movement{kinematics->velocity, kinematics->acceleration} : Movement{};
  for (std::size_t i = 0; i < movement_.velocity.size(); ++i) {
    const double moved = displacements[i] - before_->unknowns[displacement][i];
    movement_.velocity[i] += kinematics->velocity_factor * moved;
    movement_.acceleration[i] += kinematics->acceleration_factor * moved;
  }
}

Iterate Equations::iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields) {
  find_movement(unknowns[displacement]);
  if (std::ranges::any_of(scalar_fields, [&](Field field) { return unknowns[field] != pores_source_[field]; })) {
    for (const Field field : scalar_fields) pores_source_[field] = unknowns[field];
    pores_ = Pores(space_, unknowns, before_->unexpanded);
  }
  Iterate iterate{stepping_, *before_, unknowns, pores_, pores_before_, skeleton_, forcing_, yielding_, movement_, {}};
  for (const Field field : fields) iterate.solves[field] = true;
  for (const auto& term : terms_) {
    if (iterate.solves[displacement]) term->prepare(iterate);
  }
  return iterate;
}

Iterate Equations::flowing_iterate_at(const Unknowns& unknowns, const std::vector<Field>& fields) {
  const Iterate iterate = iterate_at(unknowns, fields);
  if (permeabilities_ && has_scalar(fields)) permeabilities_->apply(iterate, pores_);
  return iterate;
}

Residual Equations::sum_residual(const Iterate& iterate) const {
  Residual residual;
  for (const Field field : scalar_fields) residual.gained[field] = space_.zeros(field);
  for (const Field field : all_fields) residual.loss[field] = space_.zeros(field);
  for (const auto& term : terms_) term->add_residual(iterate, residual);
  return residual;
}

Unknowns Equations::residual(const Unknowns& unknowns, const std::vector<Field>& fields) {
  if (poll_) poll_();
  const Timings::Scope scope(timings_, Phase::assembly);
  auto [loss, gained] = sum_residual(flowing_iterate_at(unknowns, fields));
  for (const Field field : fields) {
    if (is_scalar(field) && stepping_.weight() > 0) {
      for (std::size_t node = 0; node < before_->gained[field].size(); ++node)
        gained[field][node] -= stepping_.time.carry * before_->gained[field][node];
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
  for (const Substance varied : all_substances) {
    if (!iterate.solves[field_of(varied)]) continue;
    Pores others = varied == Substance::water ? Pores() : Pores(space_, unknowns, before_->unexpanded, varied);
    Pores& pores = varied == Substance::water ? pores_ : others;
    if (permeabilities_) permeabilities_->apply_with_slopes(iterate, pores);
    const Iterate of_columns = iterate.with(pores);
    for (const auto& term : terms_) term->add_slopes(of_columns, tangent_);
  }
  if (permeabilities_ && has_scalar(fields)) permeabilities_->add_slopes(iterate, terms_, tangent_);
  if (const Kinematics* kinematics = stepping_.kinematics) {
    for (const auto& term : terms_)
      term->add_inertia(skeleton_, {kinematics->acceleration_factor, kinematics->velocity_factor}, tangent_);
  }
  ++tangents_;
  return tangent_;
}

const Tangent& Equations::inertia(const InertiaWeights& weights) {
  const Timings::Scope scope(timings_, Phase::assembly);
  inertia_.clear();
  for (const auto& term : terms_) term->add_inertia(skeleton_, weights, inertia_);
  return inertia_;
}

bool Equations::is_linear_in(const std::vector<Field>& fields) const {
  bool bends = permeabilities_ && has_scalar(fields);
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
  const std::vector<Field> fields = space_.fields_of(space_.model().substances());
  Exchange exchange{after, {}, std::vector<Vec3>(boundaries)};
  for (std::vector<double>& inflow : exchange.inflow.items) inflow.resize(boundaries);
  for (const Field field : scalar_fields) exchange.at[field].inflow = space_.zeros(field);
  for (const Field field : water_fields)
    exchange.at[field].rain = exchange.at[field].inflow_under_rain = space_.zeros(field);
  space_.ranks().together([&] {
    for (const auto& term : terms_) term->add_exchange(iterate, exchange);
  });
  // In and out are told apart node by node; from point to point, Nitsche's fluxes wiggle about their mean.
  double runoff = 0;
  for (const Field field : fields) {
    auto& [inflow, rain, inflow_under_rain] = exchange.at[field];
    space_.nodes(field).halo().accumulate(inflow);
    for (int node = 0; node < space_.nodes(field).owned(); ++node) exchange.supply(substance_of(field), inflow[node]);
    if (!is_water(field)) continue;
    for (auto* values : {&rain, &inflow_under_rain}) space_.nodes(field).halo().accumulate(*values);
    for (int node = 0; node < space_.nodes(field).owned(); ++node)
      runoff += std::max(rain[node] - std::max(inflow_under_rain[node], 0.0), 0.0);
  }
  std::vector<double> sums{runoff, exchange.unbalanced_heat};
  for (const Substance substance : all_substances) {
    sums.insert(sums.end(), {exchange.supplied[substance], exchange.drawn[substance]});
    sums.insert(sums.end(), exchange.inflow[substance].begin(), exchange.inflow[substance].end());
  }
  for (const Vec3& force : exchange.force) sums.insert(sums.end(), force.components.begin(), force.components.end());
  space_.ranks().sum(sums);
  StepTotals totals{{}, {}, sums[0]};
  const double* next = &sums[2];
  for (StepTotals::Flows& flows : totals.of.items) {
    flows = {{next + 2, next + 2 + boundaries}, next[0], next[1]};
    next += 2 + boundaries;
  }
  for (; totals.force.size() < boundaries; next += 3) totals.force.emplace_back(next[0], next[1], next[2]);
  (sums[1] > 0 ? totals.of[Substance::heat].in : totals.of[Substance::heat].out) += std::abs(sums[1]);
  return totals;
}

PerField<NodalValues> Equations::gains(const Iterate& iterate) const {
  PerField<NodalValues> gained = sum_residual(iterate).gained;
  for (const Field field : scalar_fields) {
    if (iterate.solves[field]) space_.nodes(field).halo().accumulate(gained[field]);
    gained[field].resize(space_.nodes(field).owned());
  }
  add_gains_with_water(space_, iterate, gained);
  return gained;
}

/// It follows the water that is stored, or a step would change the concentration of solute that stays where it is.
void Equations::keep_water(const PerField<NodalValues>& gained, State& state) const {
  if (!space_.model().heat && !space_.model().solute) return;
  for (const Field field : water_fields) {
    if (stepping_.weight() == 0) {
      state.measure_water(space_, field);
      continue;
    }
    std::ranges::transform(gained[field], state.water[field], state.water[field].begin(), std::plus());
    space_.nodes(field).halo().update(state.water[field]);
  }
}

StepTotals Equations::commit(const Unknowns& unknowns, State& state) {
  const Timings::Scope scope(timings_, Phase::assembly);
  const Iterate iterate = flowing_iterate_at(unknowns, space_.solved_fields());
  Iterate of_pores = iterate;
  of_pores.solves[displacement] = false;
  // `state` may be the one that the step began from, so the gain comes before any term writes to it.
  PerField<NodalValues> gained = gains(of_pores);
  for (const auto& term : terms_) term->commit(iterate, state);
  if (permeabilities_) permeabilities_->commit(state);
  StepTotals sums = totals(of_pores, state);
  std::array<double, 2 * all_substances.size()> stored{};
  for (const Field field : scalar_fields) {
    double* own = &stored[2 * static_cast<std::size_t>(substance_of(field))];
    for (const double gain : gained[field]) {
      own[0] += gain;
      own[1] += std::abs(gain);
    }
  }
  space_.ranks().sum(stored);
  for (std::size_t i = 0; i < all_substances.size(); ++i) {
    sums.of.items[i].gained = stored[2 * i];
    sums.of.items[i].moved = stored[2 * i + 1];
  }
  state.skeleton_volume = skeleton_volume(of_pores);
  state.unknowns = unknowns;
  if (!forcing_.standing_pressure.empty()) state.unknowns[Field::fracture_pressure] = forcing_.standing_pressure;
  keep_water(gained, state);
  state.gained = std::move(gained);
  if (stepping_.kinematics == nullptr) state.motion = {};
  state.motion.velocity = movement_.velocity;
  state.motion.acceleration = movement_.acceleration;
  state.time = stepping_.time.end;
  state.highest_level = forcing_.highest_level;
  return sums;
}

}  // namespace talus
