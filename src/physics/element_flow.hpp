#pragma once

#include <boost/container/static_vector.hpp>

#include "physics/rows.hpp"

namespace talus {

/// A number with its derivatives with respect to the varied field at an element's corners.
using ByCorner = Dual<4>;

/// Darcy's law is written as flows along the edges of cells. Each takes the conductivity of its upstream end, so water
/// never leaves a node that has none; and differences of head drive it, so still water stays still.
struct FlowEdge {
  std::array<int, 2> ends;
  /// When saturated. Anisotropy and obtuse cells make some negative.
  double conductance;
  /// The weight of the water by which the first end is higher (Pa).
  double fall;

  /// Of water (m3/s) or gas (kg/s), from the first end to the second.
  Dual<2> flow(const Case& model, Substance substance, const Pore& first, const Pore& second) const {
    const PoreFluid& from = first.fluid(substance);
    const PoreFluid& to = second.fluid(substance);
    const Dual<2> density = 0.5 * (in_slot<2>(0, from.density) + in_slot<2>(1, to.density));
    const Dual<2> saturated =
        conductance * (in_slot<2>(0, from.pressure) - in_slot<2>(1, to.pressure) + fall * density);
    const Dual<2> volume =
        (saturated.value > 0 ? in_slot<2>(0, from.mobility) : in_slot<2>(1, to.mobility)) * saturated;
    return substance == Substance::water ? volume : amount_per_volume(model, substance, density) * volume;
  }
};

/// The place of the edge between two corners among a cell's six. `a` is the greater.
constexpr int edge_index(int a, int b) { return a * (a - 1) / 2 + b; }

using CellEdges = boost::container::static_vector<FlowEdge, 6>;

/// The edges of an element that conduct, between its corners and per volume.
CellEdges flow_edges(const Space& space, int element, const SimplexFrame& frame);
/// Those of a rank's own elements, between local nodes. The elements around an edge are summed; apart by sign, since
/// that decides which end is upstream.
std::vector<FlowEdge> summed_flow_edges(const Space& space, const std::function<bool(int element)>& is_left_out = {});

/// The Darcy flux in one element that is equivalent to the flows along its edges.
class ElementFlow {
 public:
  /// That of gas is its mass's.
  ElementFlow(const Space& space, int element, const Pores& pores, Substance fluid = Substance::water);

  const SimplexFrame& frame() const { return frame_; }
  /// A component of the Darcy flux (m/s), times the length of `direction`.
  ByCorner flux_along(const Vec3& direction) const {
    return direction[0] * flux_[0] + direction[1] * flux_[1] + direction[2] * flux_[2];
  }
  ByCorner pressure_at(const Barycentric& shapes) const { return weighted_sum(shapes, pressures_); }
  /// By edge_index: from the greater corner to the lesser, per volume.
  const std::array<ByCorner, 6>& edge_flows() const { return edge_flows_; }
  /// The greatest mobility of the corners.
  const ByCorner& wettest() const { return wettest_; }
  /// The factor of the element's laws, which the flows include.
  const ByCorner& permeability() const { return permeability_; }

 private:
  SimplexFrame frame_;
  std::array<Dual<1>, 4> pressures_{};
  std::array<ByCorner, 6> edge_flows_{};
  std::array<ByCorner, 3> flux_{};
  ByCorner wettest_;
  ByCorner permeability_;
};

/// The Nitsche penalty on pressure, as a multiple of mobility times the element's trace constant.
inline constexpr double flow_penalty = 2;

/// One for each slot that has a site.
template <int N, std::size_t Count>
boost::container::static_vector<Outflow<N>, Count> outflows_at(const Columns& columns,
                                                               const std::array<Dual<N>, Count>& rates) {
  boost::container::static_vector<Outflow<N>, Count> outflows;
  for (int slot = 0; slot < static_cast<int>(Count); ++slot) {
    if (columns.sites[slot] >= 0) outflows.push_back({columns.sites[slot], slot, rates[slot]});
  }
  return outflows;
}

/// As Rows::pass, for water that leaves the sites of the columns.
template <int N, std::size_t Count>
void pass_among(const Columns& columns, const std::array<Dual<N>, Count>& rates, Rows& rows,
                const Opening* opening = nullptr) {
  const auto outflows = outflows_at(columns, rates);
  rows.pass(std::span(outflows.data(), outflows.size()), columns, opening);
}

}  // namespace talus
