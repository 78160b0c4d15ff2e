#pragma once

#include "physics/element_flow.hpp"

namespace talus {

/// Holds back Newton's changes of pore pressure in unsaturated ground. Retention curves bend over many orders of
/// magnitude, and a full step along their tangents overshoots. So a node moves along its true curves, until it stores
/// and sheds the water that the step foresaw. Small changes pass whole, and convergence stays quadratic.
class PressureRestraint {
 public:
  explicit PressureRestraint(const Space& space);

  /// Replaces the changes at the owned nodes by those to take. `diagonal` is the tangent's, and `weight` the step's.
  /// Collective.
  void apply(Field field, const NodalValues& pressure, const NodalValues& diagonal, double weight,
             std::span<double> changes) const;

 private:
  struct Graph {
    std::vector<FlowEdge> edges;
    /// Of each node to its neighbours when saturated (m3 / (Pa s)); and that times the weight of water over an edge.
    NodalValues conductances;
    NodalValues gravity_flows;
  };

  const Space& space_;
  PerField<Graph> graphs_;
};

}  // namespace talus
