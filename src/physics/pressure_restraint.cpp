#include "physics/pressure_restraint.hpp"

namespace talus {
namespace {

/// In one iteration. The figures here gave the fewest iterations over soils from sand to clay, in cloudburst and
/// drawdown.
constexpr double most_saturation_change = 0.2;
constexpr double allowed_overshoot = 1.02;
/// What a node sheds is overrated, since a step that is too short costs one iteration and one too long costs several.
constexpr double shedding_margin = 2.5;

/// The greatest share of a change at which `is_within` holds, to a small part of itself.
template <class Predicate>
double greatest_share(const Predicate& is_within) {
  if (is_within(1.0)) return 1;
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 200 && high - low > 0.002 * high * (1 - low); ++halving) {
    (is_within((low + high) / 2) ? low : high) = (low + high) / 2;
  }
  return high;
}

/// How one node's balance of water depends on its own pressure.
struct NodeBalance {
  const Retention& retention;
  double pressure;
  /// The tangent's.
  double diagonal;
  /// Its pore volume over the step's weight.
  double capacity;
  /// When saturated: to its neighbours, and what it sheds to them at the present pressures.
  double conductance;
  double shedding;

  double restrained(double change) const {
    const Wetness now = retention.at(pressure);
    // Ground that drains does so as a whole, and a node's own storage or inflow must not hold it up.
    const double storing = change > 0 ? capacity : 0;
    const double along_curves = storing * now.saturation.slope[0] + shedding * now.conductivity.slope[0];
    const double straight = std::max(change > 0 ? diagonal - along_curves : 0, conductance * now.conductivity.value);
    const double foreseen = (straight + along_curves) * std::abs(change);
    // Towards dry ground the curves flatten out, and would hold nothing back.
    change = std::max(change, -(std::max(pressure, 0.0) + 5e3 + 0.7 * std::max(-pressure, 0.0)));
    return change * greatest_share([&](double share) {
             const double part = share * change;
             const Wetness then = retention.at(pressure + part);
             const double filled = then.saturation.value - now.saturation.value;
             const double shed =
                 (shedding + conductance * std::max(part, 0.0)) * (then.conductivity.value - now.conductivity.value);
             return std::abs(straight * part + storing * filled + shed) <= allowed_overshoot * foreseen &&
                    std::abs(filled) <= most_saturation_change;
           });
  }
};

}  // namespace

PressureRestraint::PressureRestraint(const Space& space)
    : space_(space), conductances_(space.zeros(Field::pressure)), gravity_flows_(conductances_) {
  if (space.model().is_always_saturated()) return;
  edges_ = summed_flow_edges(space);
  const Numbering& nodes = space.nodes(Field::pressure);
  for (const auto& [ends, conductance, fall] : edges_) {
    const double head =
        space.model().surroundings.fluid.unit_weight() * norm(nodes.point_of(ends[0]) - nodes.point_of(ends[1]));
    for (const int node : ends) {
      conductances_[node] += std::abs(conductance);
      gravity_flows_[node] += std::abs(conductance) * head;
    }
  }
  for (NodalValues* sums : {&conductances_, &gravity_flows_}) nodes.halo().accumulate(*sums);
}

void PressureRestraint::apply(const NodalValues& pressure, const NodalValues& diagonal, double weight,
                              std::span<double> changes) const {
  NodalValues outflows = space_.zeros(Field::pressure);
  for (const auto& [ends, conductance, fall] : edges_) {
    const double flow = conductance * (pressure[ends[0]] - pressure[ends[1]] + fall);
    outflows[ends[flow > 0 ? 0 : 1]] += std::abs(flow);
  }
  space_.nodes(Field::pressure).halo().accumulate(outflows);
  for (int node = 0; node < std::ssize(changes); ++node) {
    const Material& material = material_at(space_, node);
    if (material.retention.is_always_saturated() || std::min(pressure[node], pressure[node] + changes[node]) >= 0)
      continue;
    const double capacity = weight > 0 ? material.porosity * space_.nodal_volumes()[node] / weight : 0;
    const double shedding = shedding_margin * std::max(outflows[node], gravity_flows_[node]);
    changes[node] =
        NodeBalance{material.retention, pressure[node], diagonal[node], capacity, conductances_[node], shedding}
            .restrained(changes[node]);
  }
}

}  // namespace talus
