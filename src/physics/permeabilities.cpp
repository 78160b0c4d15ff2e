#include "physics/permeabilities.hpp"

#include "material/principal_axes.hpp"
#include "physics/element_flow.hpp"
#include "physics/yielding_ground.hpp"

namespace talus {
namespace {

using Number = PermeabilityLaw::Number;

constexpr Field displacement = Field::displacement;
/// In State::fabric, where new ground starts at 0.
constexpr const char* log_factor = "log_permeability";
constexpr const char* log_of_inertia = "log_inertia";
/// A factor stays within 1e-10 to 1e10, so that the pressure stays determined.
constexpr double greatest_log = 23;
/// The change in a factor's logarithm up to which its slopes count.
constexpr double settled_change = 0.5;

/// Of a law's numbers, after the four corners.
enum Slot { strain_slot = 4, mean_slot, compression_slot, elastic_mean_slot, elastic_shear_slot };

constexpr Mandel mean_weights = 1.0 / 3 * Mandel::identity();

PermeabilityLaw::Needs needs_of(const Material& material) {
  PermeabilityLaw::Needs all;
  for (const auto& law : material.permeability_laws) {
    all.skeleton = all.skeleton || law->needs().skeleton;
    all.flow = all.flow || law->needs().flow;
  }
  return all;
}

/// The flow of a fluid through ground of the permeability as given.
struct PlainFlow {
  /// The size of ElementFlow's flux.
  ByCorner flux;
  /// Along it: when saturated, and at the wettest corner.
  ByCorner saturated_mobility = 1;
  ByCorner mobility;

  PlainFlow(const Space& space, int element, const Pores& pores, Substance fluid) {
    const ElementFlow flow(space, element, pores, fluid);
    const Tensor& tensor = space.material_of(element).mobility;
    ByCorner squared;
    ByCorner conducted;
    for (int axis = 0; axis < space.dimension(); ++axis) {
      const ByCorner component = flow.flux_along(Vec3::axis(axis));
      squared += component * component;
      conducted += component * flow.flux_along(tensor[axis]);
    }
    constexpr double underflow = 1e-100;
    if (squared.value < underflow) return;
    flux = pow(squared, 0.5);
    saturated_mobility = conducted / squared;
    mobility = saturated_mobility * flow.wettest();
  }
};

}  // namespace

/// The skeleton of an element as the laws see it, and the slopes of its measures against the stress.
struct Permeabilities::Skeletal {
  PermeabilityLaw::Ground ground;
  Mandel of_compression;
  Mandel of_shear;
};

Permeabilities::Permeabilities(const Space& space, const YieldingGround* yielding)
    : space_(space), yielding_(yielding), fluids_{Substance::water} {
  const std::size_t elements = space.cover().elements.size();
  if (space.model().gas) fluids_.push_back(Substance::gas);
  factors_.assign(fluids_.size(), std::vector<Factor>(elements));
  last_logs_.assign(elements, HUGE_VAL);
  slopes_.assign(fluids_.size(), std::vector<Slopes>(elements));
  for (const Material& material : space.model().materials) {
    for (const auto& law : material.permeability_laws) {
      if (const char* name = law->needs().memory) memories_[name].resize(elements);
    }
  }
  gauges_.resize(elements);
  space.ranks().together([&] {
    for (int element = 0; element < std::ssize(gauges_); ++element) {
      if (!space.material_of(element).permeability_laws.empty()) gauges_[element].emplace(space, element);
    }
  });
}

Permeabilities::Skeletal Permeabilities::skeleton_of(int element, const Iterate& iterate, const Pores& pores,
                                                     bool with_slopes) const {
  const StrainGauge& gauge = *gauges_[element];
  const bool moves = iterate.solves[displacement];
  const StrainGauge::Reading reading = moves ? gauge.read(iterate.unknowns[displacement], pores)
                                             : gauge.read(iterate.before.unknowns[displacement], iterate.pores_before);
  const int corners = space_.dimension() + 1;
  Mandel stress = reading.stress;
  if (moves && yields(element)) {
    stress = yielding_->mean_stress(element);
  } else if (yields(element)) {
    stress = {};
    for (const StressPoint& point : iterate.before.points_of(element, space_.dimension()))
      stress += 1.0 / corners * point.stress;
  }
  const PrincipalAxes axes = principal_axes(stress);
  const auto least =
      static_cast<int>(std::ranges::min_element(axes.values.components) - axes.values.components.begin());
  const Mandel deviator = reading.stress - dot(mean_weights, reading.stress) * Mandel::identity();
  const double shear = norm(deviator) / std::numbers::sqrt2;

  Skeletal found{
      {Number::of(strain_slot, reading.volume_strain), Number::of(mean_slot, dot(mean_weights, stress)),
       Number::of(compression_slot, -axes.values[least]),
       Number::of(elastic_mean_slot, dot(mean_weights, reading.stress)), Number::of(elastic_shear_slot, shear)},
      -1 * Mandel::of(outer(axes.directions[least], axes.directions[least])),
      shear > 0 ? 0.5 / shear * deviator : Mandel{}};
  if (!with_slopes || !moves) return found;
  const auto yielded = yields(element) ? std::optional(yielding_->stress_slopes(element, pores)) : std::nullopt;
  for (int corner = 0; corner < corners; ++corner) {
    const StrainGauge::Reading slope = gauge.slope_at(corner, pores);
    const Mandel& of_stress = yielded ? (*yielded)[corner] : slope.stress;
    found.ground.volume_strain.slope[corner] = slope.volume_strain;
    found.ground.mean_stress.slope[corner] = dot(mean_weights, of_stress);
    found.ground.compression.slope[corner] = dot(found.of_compression, of_stress);
    found.ground.elastic_mean.slope[corner] = dot(mean_weights, slope.stress);
    found.ground.elastic_shear.slope[corner] = dot(found.of_shear, slope.stress);
  }
  return found;
}

void Permeabilities::evaluate_element(int element, const Iterate& iterate, const Pores& pores, bool with_slopes) {
  const Material& material = space_.material_of(element);
  const Fluid& water = space_.model().surroundings.fluid;
  const PermeabilityLaw::Needs needs = needs_of(material);
  auto [ground, of_compression, of_shear] =
      needs.skeleton ? skeleton_of(element, iterate, pores, with_slopes) : Skeletal{};
  const auto nodes = space_.nodes(Field::pressure).of(element);
  for (int corner = 0; corner < std::ssize(nodes); ++corner)
    ground.temperature += gauges_[element]->shares()[corner] * in_slot<9>(corner, pores[nodes[corner]].temperature);
  ground.step = iterate.stepping.time.length();
  const auto flow = needs.flow ? std::make_optional<PlainFlow>(space_, element, pores, Substance::water) : std::nullopt;
  // Without flow physics, the water stands still whatever its pressure.
  if (flow && space_.model().flow)
    ground.gradient = shifted<9>(0, flow->flux / (water.unit_weight() * flow->saturated_mobility));

  Number own = 1;
  for (const auto& law : material.permeability_laws) {
    if (law->needs().inertia) continue;
    const char* name = law->needs().memory;
    ground.memory = name != nullptr ? permeability_memory(iterate.before, name, element) : 0;
    const PermeabilityLaw::Response response = law->at(ground);
    own = own * response.factor;
    if (name != nullptr) memories_.find(name)->second[element] = response.memory;
  }
  if (const double size = std::log(own.value); std::abs(size) > greatest_log)
    own = std::exp(std::copysign(greatest_log, size));

  for (std::size_t fluid = 0; fluid < fluids_.size(); ++fluid) {
    Number factor = own;
    for (const auto& law : material.permeability_laws) {
      if (!law->needs().inertia) continue;
      // The flux of gas is that of its mass.
      const PlainFlow moving = fluid == 0 ? *flow : PlainFlow(space_, element, pores, fluids_[fluid]);
      ground.inertia = own * own * shifted<9>(0, (fluid == 0 ? water.density : 1) * moving.mobility * moving.flux);
      factor = factor * law->at(ground).factor;
    }
    const Number whole = log(factor);
    factors_[fluid][element] = {whole.value, std::log(factor.value / own.value)};
    if (!with_slopes) continue;
    Slopes& slopes = slopes_[fluid][element];
    std::copy_n(whole.slope.begin(), 4, slopes.by_corner[pores.varied()].begin());
    slopes.by_reading = {whole.slope[strain_slot],
                         whole.slope[elastic_mean_slot] * mean_weights + whole.slope[elastic_shear_slot] * of_shear};
    slopes.by_stress = whole.slope[mean_slot] * mean_weights + whole.slope[compression_slot] * of_compression;
  }
}

void Permeabilities::lend_to_slivers(std::vector<Factor>& factors) const {
  const Cover& cover = space_.cover();
  cover.element_halo.update(factors);
  const std::vector<Factor> own = factors;
  for (int element = 0; element < cover.owned_elements; ++element) {
    const int sound = space_.sound_element(element);
    factors[element] = {own[sound].log, own[sound].of_inertia, sound != element};
  }
  cover.element_halo.update(factors);
}

void Permeabilities::evaluate(const Iterate& iterate, Pores& pores, bool with_slopes) {
  for (const Substance fluid : fluids_) pores.set_permeabilities(fluid, {});
  for (int element = 0; element < space_.cover().owned_elements; ++element) {
    if (!gauges_[element]) continue;
    if (is_held_) {
      factors_[0][element] = {std::log(permeability_factor(iterate.before, element, false))};
    } else {
      evaluate_element(element, iterate, pores, with_slopes);
    }
  }
  for (std::vector<Factor>& factors : factors_) lend_to_slivers(factors);
  give(pores, false);
}

void Permeabilities::give(Pores& pores, bool as_variables) const {
  for (std::size_t fluid = 0; fluid < fluids_.size(); ++fluid) {
    std::vector<Dual<4>> factors(gauges_.size(), 1);
    for (std::size_t element = 0; element < factors.size(); ++element) {
      if (gauges_[element]) factors[element] = exp(Dual<4>::of(0, factors_[fluid][element].log, as_variables ? 1 : 0));
    }
    pores.set_permeabilities(fluids_[fluid], std::move(factors));
  }
}

void Permeabilities::apply(const Iterate& iterate, Pores& pores) { evaluate(iterate, pores, false); }

void Permeabilities::apply_with_slopes(const Iterate& iterate, Pores& pores) { evaluate(iterate, pores, true); }

/// A block that couples two fields appears with its first entry. From then on it takes zeros too, so that its entries
/// keep their places.
void Permeabilities::add_columns(int element, const Slopes& slopes, const Iterate& iterate, std::span<const Row> rows,
                                 Tangent& tangent) const {
  const auto add = [&](Field column, int node, const Vec3& slope) {
    for (const Row& row : rows) {
      const Vec3 entries = row.slope * slope;
      if (column == displacement || entries[0] != 0 || tangent.has_block(row.field, column))
        tangent.block(row.field, column).add(row.node, node, entries.components.data());
    }
  };
  const auto corners = space_.nodes(Field::pressure).of(element);
  for (const Substance substance : all_substances) {
    for (int corner = 0; iterate.solves[field_of(substance)] && corner < std::ssize(corners); ++corner)
      add(field_of(substance), corners[corner], {slopes.by_corner[substance][corner], 0});
  }
  if (!iterate.solves[displacement] || !needs_of(space_.material_of(element)).skeleton) return;
  // A ghost that yields counts as elastic here, which costs a little convergence and no accuracy.
  StrainGauge::Reading weights = slopes.by_reading;
  if (yields(element)) {
    yielding_->visit_slopes(element, slopes.by_stress,
                            [&](int node, const Vec3& slope) { add(displacement, node, slope); });
  } else {
    weights.stress += slopes.by_stress;
  }
  const auto nodes = space_.nodes(displacement).of(element);
  for (int slot = 0; slot < std::ssize(nodes); ++slot)
    add(displacement, nodes[slot], gauges_[element]->slope_of(weights, slot));
}

void Permeabilities::add_slopes(const Iterate& iterate, const std::vector<TermPointer>& terms, Tangent& tangent) {
  if (is_held_) return;
  Pores pores(space_, iterate.unknowns, iterate.before.unexpanded, std::nullopt);
  give(pores, true);
  // Several terms add to the same row, and the columns of an element are found once for all its rows.
  std::vector<std::vector<Row>> rows(gauges_.size() * fluids_.size());
  const Term::PermeabilitySlope take = [&](int element, Field field, int node, double slope) {
    if (!gauges_[element]) return;
    std::vector<Row>& own = rows[element * fluids_.size() + (field == Field::gas_pressure ? 1 : 0)];
    const auto found =
        std::ranges::find_if(own, [&](const Row& row) { return row.field == field && row.node == node; });
    (found != own.end() ? *found : own.emplace_back(Row{field, node, 0})).slope += slope;
  };
  const Iterate of_factors = iterate.with(pores);
  for (const auto& term : terms) term->add_permeability_slopes(of_factors, tangent, take);

  const Cover& cover = space_.cover();
  for (std::vector<Slopes>& slopes : slopes_) cover.element_halo.update(slopes);
  for (int element = 0; element < std::ssize(gauges_); ++element) {
    const Factor& factor = factors_[0][element];
    const bool is_settled = std::abs(factor.log - std::exchange(last_logs_[element], factor.log)) <= settled_change;
    // The neighbour that a ghost sliver borrows from is not known here.
    if (!gauges_[element] || (!cover.owns(element) && factor.is_borrowed)) continue;
    const int source = cover.owns(element) ? space_.sound_element(element) : element;
    for (std::size_t fluid = 0; fluid < fluids_.size(); ++fluid)
      add_columns(source, is_settled ? slopes_[fluid][source] : Slopes{}, iterate,
                  rows[element * fluids_.size() + fluid], tangent);
  }
}

void Permeabilities::commit(State& state) const {
  if (is_held_) return;
  const Cover& cover = space_.cover();
  for (const auto& [name, member] :
       {std::pair(log_factor, &Factor::log), std::pair(log_of_inertia, &Factor::of_inertia)})
    std::ranges::transform(factors_[0], (state.fabric[name] = NodalValues(gauges_.size())).begin(), member);
  for (const auto& [name, memory] : memories_) {
    NodalValues own = memory;
    cover.element_halo.update(own);
    NodalValues& kept = state.fabric[name] = own;
    for (int element = 0; element < cover.owned_elements; ++element) kept[element] = own[space_.sound_element(element)];
    cover.element_halo.update(kept);
  }
}

double permeability_memory(const State& state, const std::string& name, int element) {
  const auto kept = state.fabric.find(name);
  return kept != state.fabric.end() ? kept->second[element] : 0;
}

double permeability_factor(const State& state, int element, bool with_inertia) {
  if (state.fabric.empty()) return 1;
  return std::exp(permeability_memory(state, log_factor, element) -
                  (with_inertia ? 0 : permeability_memory(state, log_of_inertia, element)));
}

}  // namespace talus
