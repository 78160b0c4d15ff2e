#pragma once

#include "physics/term.hpp"

namespace talus {

/// A number with its derivatives with respect to the pressures at an element's corners.
using ByCorner = Dual<4>;

/// Darcy's law is written as flows along the edges of cells. Each takes the conductivity of its upstream end, so water
/// never leaves a node that has none; and differences of head drive it, so still water stays still.
struct FlowEdge {
  std::array<int, 2> ends;
  /// When saturated. Anisotropy and obtuse cells make some negative.
  double conductance;
  /// The weight of the water by which the first end is higher (Pa).
  double fall;

  /// From the first end to the second, which are at `nodes`.
  Dual<2> flow(const std::array<int, 2>& nodes, const NodalValues& pressure,
               const std::vector<Wetness>& wetness) const {
    Dual<2> saturated = conductance * (pressure[nodes[0]] - pressure[nodes[1]] + fall);
    saturated.slope = {conductance, -conductance};
    const int upstream = saturated.value > 0 ? 0 : 1;
    const Dual<1>& relative = wetness[nodes[upstream]].conductivity;
    return Dual<2>::of(upstream, relative.value, relative.slope[0]) * saturated;
  }
};

/// The edges of an element that conduct, between its corners and per volume.
std::vector<FlowEdge> flow_edges(const Space& space, int element);
/// Those of a rank's own elements, between local nodes. The elements around an edge are summed; apart by sign, since
/// that decides which end is upstream.
std::vector<FlowEdge> summed_flow_edges(const Space& space);

/// The Darcy flux in one element that is equivalent to the flows along its edges.
class ElementFlow {
 public:
  ElementFlow(const Space& space, int element, const NodalValues& pressure, const std::vector<Wetness>& wetness);

  const SimplexFrame& frame() const { return frame_; }
  /// A component of the Darcy flux (m/s), times the length of `direction`.
  ByCorner flux_along(const Vec3& direction) const {
    return direction[0] * flux_[0] + direction[1] * flux_[1] + direction[2] * flux_[2];
  }
  ByCorner pressure_at(const Barycentric& shapes) const;
  /// The greatest relative conductivity of the corners.
  const ByCorner& wettest() const { return wettest_; }

 private:
  SimplexFrame frame_;
  Barycentric pressures_{};
  std::array<ByCorner, 3> flux_{};
  ByCorner wettest_;
};

/// The Nitsche penalty on pressure, as a multiple of mobility times the element's trace constant.
inline constexpr double flow_penalty = 2;

/// Adds one equation for each node, to a residual or to a tangent.
template <int N>
void add_values(std::span<const int> nodes, const std::array<Dual<N>, N>& equations, NodalValues& residual) {
  for (std::size_t i = 0; i < nodes.size(); ++i) residual[nodes[i]] += equations[i].value;
}

template <int N>
void add_slopes(std::span<const int> nodes, const std::array<Dual<N>, N>& equations, NodeMatrix& tangent) {
  for (std::size_t i = 0; i < nodes.size(); ++i) tangent.add(nodes.subspan(i, 1), nodes, equations[i].slope.data());
}

}  // namespace talus
