#pragma once

#include <memory>

#include "physics/strain_map.hpp"
#include "physics/tangent.hpp"

namespace talus {

class YieldingGround;

/// What a solve steps through.
struct Stepping {
  /// An instant for a steady state.
  TimeStep time{};
  /// Lets a steady solve store water for this long (s), in a rigid skeleton, on its way to the steady state.
  double pseudo_step = 0;
  /// Null without inertia.
  const Kinematics* kinematics = nullptr;

  /// As in TimeStep; 0 if no water is stored.
  double weight() const { return time.weight + pseudo_step; }
  bool squeezes_pores() const { return time.weight > 0; }
};

/// How inelastic ground is taken through a step.
struct Yielding {
  /// Of the change in the step's loads and prescribed displacements.
  double load_share = 1;
  /// Set in a strength reduction, which spares the elements that `keeps_strength` marks.
  std::optional<double> strength_divisor{};
  const std::vector<bool>* keeps_strength = nullptr;
  /// The share of the elastic stiffness that yielding ground keeps: in truth, and in the tangent alone.
  double viscosity = 0;
  double damping = 0;
};

/// The plastic flow since the ground last settled. Amounts are integrals over the points that flow.
struct PlasticFlow {
  /// Of the size of the stress that it takes away, and of that which the ground carries (Pa m3).
  double relief = 0;
  double stress = 0;
  /// Twice the elastic energy there, and in all inelastic ground (J).
  double energy = 0;
  double whole_energy = 0;
  /// Of `relief` with respect to displacement, as far as the stress stays.
  NodalValues gradient{};

  /// About the plastic strain over the elastic one.
  double size() const { return relief > 0 ? relief / (stress + 1e-6 * relief) : 0; }
};

/// The skeleton's matrices, which last for a stage. Elements, interfaces and supports all add to them.
struct SkeletonMatrices {
  NodeMatrix stiffness;
  /// Takes the pores' push to nodal forces. Its transpose takes displacement to the growth in volume.
  NodeMatrix coupling;
  /// Whether each element has a support or an interface.
  std::vector<int> is_tied;
  /// Of the owned inelastic elements that have one.
  std::map<int, StrainMap> tied_strains{};
  /// For explicit stages: the part of the stiffness that comes from ties, and from elements that are no whole copies.
  std::optional<NodeMatrix> irregular_stiffness{};

  void add_stiffness(bool is_irregular, const std::optional<Digest>& kind, std::span<const int> nodes,
                     const NodeMatrix::MakeDense& make) {
    stiffness.add_of_kind(kind, nodes, nodes, make);
    if (is_irregular && irregular_stiffness) irregular_stiffness->add_of_kind(kind, nodes, nodes, make);
  }
};

/// What is known of a step before it is solved.
struct Forcing {
  /// Applied forces (N), and water supplied (m3/s).
  PerField<NodalValues> supply;
  /// The volume (m3) that prescribed displacements sweep out, at each pressure node.
  NodalValues swept_volume;
  /// The strain that prescribed displacements add to the elements in `tied_strains`.
  std::map<int, PointTensors> offset_strains;
  /// In a model without flow: the fractures' pressure in this step.
  NodalValues standing_pressure;
  /// With heat or solute: the cracks' apertures at the step's start.
  std::vector<double> apertures;
  /// That any reservoir has reached by the step's end.
  double highest_level = 0;
};

/// At the local nodes, relative to a shaking base. Empty without inertia.
struct Movement {
  NodalValues velocity;
  NodalValues acceleration;
};

/// The multiples of the mass and of the damping that a matrix is to have.
struct InertiaWeights {
  double mass = 0;
  double damping = 0;
  /// In an explicit step: that of the stiffness of cut cells and ties.
  double irregular_stiffness = 0;
};

/// A trial solution of a step, with all that terms may read.
struct Iterate {
  const Stepping& stepping;
  const State& before;
  const Unknowns& unknowns;
  /// Their slopes are against the pore pressure, except in Term::add_slopes.
  const Pores& pores;
  const Pores& pores_before;
  const SkeletonMatrices& skeleton;
  const Forcing& forcing;
  const Yielding& yielding;
  const Movement& movement;
  PerField<bool> solves;

  /// The same with other slopes.
  Iterate with(const Pores& others) const {
    return {stepping, before, unknowns, others, pores_before, skeleton, forcing, yielding, movement, solves};
  }
};

/// A rank's contributions to the balances at its local nodes.
struct Residual {
  /// Internal force (N), and the rates at which substances leave.
  PerField<NodalValues> loss;
  /// What is stored in this step. Its derivative enters the tangent divided by the step's weight.
  PerField<NodalValues> gained;
};

/// A rank's share of what crosses the model's boundaries at the end of a step.
struct Exchange {
  /// Rates by node: all that enters from outside, the rain on it, and what enters where rain falls.
  struct Nodal {
    NodalValues inflow;
    NodalValues rain;
    NodalValues inflow_under_rain;
  };

  /// The state that the step ends in.
  const State& after;
  /// By boundary: the rates of entry, and the force on the model (N).
  PerSubstance<std::vector<double>> inflow;
  std::vector<Vec3> force;
  PerField<Nodal> at{};
  /// Rates that belong to no node, such as those of sources.
  PerSubstance<double> supplied{};
  PerSubstance<double> drawn{};
  /// The net rate at which vapour takes on the temperature of the places that it moves to (W).
  double unbalanced_heat = 0;

  void supply(Substance substance, double rate) { (rate > 0 ? supplied : drawn)[substance] += std::abs(rate); }
};

/// Adds an amount to the total of each boundary that a face belongs to.
template <class Amount>
void credit(const SurfaceFace& face, const Amount& amount, std::vector<Amount>& totals) {
  for (std::size_t boundary = 0; boundary < totals.size(); ++boundary) {
    if (face.boundaries[boundary]) totals[boundary] += amount;
  }
}

/// A balance law, a coupling or a boundary operator: something that adds to the one system of equations. Terms last for
/// a stage, work on a rank's own elements, and communicate only in the calls that say so.
class Term {
 public:
  /// Takes the slope of a row against the logarithm of an element's permeability.
  using PermeabilitySlope = std::function<void(int element, Field field, int node, double slope)>;

  virtual ~Term() = default;

  virtual void add_to_skeleton(SkeletonMatrices& /*skeleton*/) const {}
  /// Takes the step's values of conditions and sources. Throws InputError if they cannot be used.
  virtual void begin_step(const Stepping& /*stepping*/, const State& /*before*/, Forcing& /*forcing*/) {}
  /// Comes before the calls below whenever displacement is solved for. Collective.
  virtual void prepare(const Iterate& /*iterate*/) {}
  virtual void add_residual(const Iterate& /*iterate*/, Residual& /*residual*/) const {}
  virtual void add_tangent(const Iterate& /*iterate*/, Tangent& /*tangent*/) const {}
  /// Follows add_tangent, once for each substance that is solved for: the columns of the one that the pores vary.
  virtual void add_slopes(const Iterate& /*iterate*/, Tangent& /*tangent*/) const {}
  /// The same where permeability follows the skeleton. The pores have slopes only against its logarithm, in slot 0.
  virtual void add_permeability_slopes(const Iterate& /*iterate*/, Tangent& /*tangent*/,
                                       const PermeabilitySlope& /*take*/) const {}
  /// Adds its mass and its damping, to the tangent or to a matrix of their own.
  virtual void add_inertia(const SkeletonMatrices& /*skeleton*/, const InertiaWeights& /*weights*/,
                           Tangent& /*tangent*/) const {}
  /// Before the first step with inertia, given the static forces out of balance at the owned nodes. Collective.
  virtual void start_moving(const Iterate& /*iterate*/, const NodalValues& /*unbalance*/, State& /*state*/) {}
  /// Whether its tangent in this step is the same for all values of a field.
  virtual bool is_linear_in(Field /*field*/) const { return true; }
  virtual void add_exchange(const Iterate& /*iterate*/, Exchange& /*exchange*/) const {}
  /// Its share of the skeleton volume that the next step starts from.
  virtual void add_skeleton_volume(const Iterate& /*iterate*/, NodalValues& /*volume*/) const {}

  /// Null unless it holds the stress of inelastic ground.
  virtual const YieldingGround* yielding_ground() const { return nullptr; }
  virtual void add_plastic_flow(const Iterate& /*iterate*/, PlasticFlow& /*flow*/) const {}
  /// Takes the plastic flow so far as done, so that the rest of the step starts from there.
  virtual void settle() {}
  /// While on, a term whose law has sharp corners may stand in a linear one for it. Each call, which follows prepare(),
  /// chooses that anew from what the last one foresees at the iterate; the two agree at a solution.
  virtual void linearise(bool /*is_on*/) {}
  /// At an equilibrium: breaks what has reached its strength. Returns whether anything on this rank did.
  virtual bool give_way() { return false; }
  /// Writes what it remembers to the state that the step ends in. Collective.
  virtual void commit(const Iterate& /*iterate*/, State& /*after*/) const {}
};

using TermPointer = std::unique_ptr<Term>;

/// Adds what a point with a tensor between force and motion makes, to a matrix over the nodes of an element.
inline void add_surface_matrix(const Shapes& shapes, std::span<const int> nodes, const Tensor& tensor,
                               NodeMatrix& matrix) {
  const int width = matrix.row_width();
  std::array<double, 9UL * most_nodes * most_nodes> dense{};
  for (int pair = 0; pair < shapes.count * shapes.count; ++pair)
    add_block(shapes.values[pair / shapes.count] * shapes.values[pair % shapes.count] * tensor, width,
              &dense[static_cast<std::size_t>(pair) * width * width]);
  matrix.add(nodes, nodes, dense.data());
}

/// Adds a force at a point to the nodes of an element.
inline void add_force(const Shapes& shapes, std::span<const int> nodes, int dimension, const Vec3& force,
                      NodalValues& forces) {
  for (int node = 0; node < shapes.count; ++node) {
    for (int axis = 0; axis < dimension; ++axis)
      forces[nodes[node] * dimension + axis] += shapes.values[node] * force[axis];
  }
}

}  // namespace talus
