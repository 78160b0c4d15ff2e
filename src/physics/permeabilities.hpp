#pragma once

#include "material/permeability_law.hpp"
#include "physics/strain_gauge.hpp"
#include "physics/term.hpp"

namespace talus {

/// The factors that their laws put on the permeability of a rank's elements, ghosts too. A factor is constant in an
/// element and follows its means, which is accurate to second order. A sliver takes that of its sound neighbour.
class Permeabilities {
 public:
  /// `yielding` is null if all ground is elastic. Collective.
  Permeabilities(const Space& space, const YieldingGround* yielding);

  /// From now on the factors stay as the state has them, without the part of inertia.
  void hold() { is_held_ = true; }
  /// Gives the iterate's own pores their factors. Where displacement is not solved for, the skeleton is as at the
  /// step's start. Collective.
  void apply(const Iterate& iterate, Pores& pores);
  /// The same with slopes, for a tangent. From afar, Newton's method overshoots these steep laws; so an element has
  /// slopes only once its factor has stopped changing much from one tangent to the next. Collective.
  void apply_with_slopes(const Iterate& iterate, Pores& pores, bool is_new_tangent);
  /// Adds the columns of the displacement, for the pores that last took slopes.
  void add_displacement_slopes(const Iterate& iterate, const std::vector<TermPointer>& terms, Tangent& tangent) const;
  /// Writes what was last applied to State::fabric. Collective.
  void commit(State& state) const;

 private:
  /// Of one element, for one fluid.
  struct Factor {
    /// Its logarithm, with the slopes against the varied field at the corners.
    Dual<4> log;
    /// The part of that which inertia makes.
    double of_inertia = 0;
    /// Its slopes against the gauge's reading, and against the stress that yield leaves.
    StrainGauge::Reading by_reading{};
    Mandel by_stress{};
  };

  struct Skeletal;

  void evaluate(const Iterate& iterate, const Pores& pores, bool with_slopes);
  Skeletal skeleton_of(int element, const Iterate& iterate, const Pores& pores, bool with_slopes) const;
  void evaluate_element(int element, const Iterate& iterate, const Pores& pores, bool with_slopes);
  void share();
  void give(Pores& pores, bool as_variables) const;
  bool yields(int element) const {
    return yielding_ != nullptr && space_.cover().owns(element) && is_inelastic(space_, element);
  }

  const Space& space_;
  const YieldingGround* yielding_;
  /// Water, and gas if it is solved for.
  std::vector<Substance> fluids_;
  /// By element; none where it has no law.
  std::vector<std::optional<StrainGauge>> gauges_;
  /// By fluid, then by element.
  std::vector<std::vector<Factor>> factors_;
  std::map<std::string, std::vector<double>, std::less<>> memories_;
  /// By element: the water's logarithm at the last tangent, and whether that was near the one before.
  std::vector<double> last_logs_;
  std::vector<bool> is_settled_;
  bool is_held_ = false;
};

/// The factor on an element's permeability to water in a state; 1 without a law.
double permeability_factor(const State& state, int element, bool with_inertia = true);
/// What a law keeps under this name; 0 if none does.
double permeability_memory(const State& state, const std::string& name, int element);

}  // namespace talus
