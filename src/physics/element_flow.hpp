#pragma once

#include "physics/term.hpp"

namespace talus {

/// A number with its derivatives with respect to the pressures at an element's corners.
using ByCorner = Dual<4>;

/// Darcy's law in one element, written as flows along the edges of its cell. Each edge takes the conductivity of its
/// upstream end, so water never leaves a node that has none; and head differences drive it, so still water stays still.
class ElementFlow {
 public:
  ElementFlow(const Space& space, int element, const NodalValues& pressure, const std::vector<Wetness>& wetness);

  const SimplexFrame& frame() const { return frame_; }
  /// The water that leaves a corner, per volume of the element (1/s).
  ByCorner outflow(int corner) const { return -flux_along(frame_.gradients()[corner]); }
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
