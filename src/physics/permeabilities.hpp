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
  /// The same for a tangent. It notes the factors' slopes against the varied field, which the pores do not get.
  void apply_with_slopes(const Iterate& iterate, Pores& pores);
  /// Follows that call for all substances that are solved for, and adds what the terms owe to the factors' slopes. From
  /// afar, Newton's method overshoots these steep laws; so those of an element count only once its factor has stopped
  /// changing much from one tangent to the next.
  void add_slopes(const Iterate& iterate, const std::vector<TermPointer>& terms, Tangent& tangent);
  /// Writes what was last applied to State::fabric. Collective.
  void commit(State& state) const;

 private:
  /// Of one element, for one fluid.
  struct Factor {
    /// Its logarithm, and the part of that which inertia makes.
    double log = 0;
    double of_inertia = 0;
    bool is_borrowed = false;
  };

  /// Of the logarithm of an element's own factor.
  struct Slopes {
    PerSubstance<std::array<double, 4>> by_corner{};
    /// Against the gauge's reading, and against the stress that yield leaves.
    StrainGauge::Reading by_reading{};
    Mandel by_stress{};
  };

  /// Of the equations, with its slope against the logarithm of a factor.
  struct Row {
    Field field;
    int node;
    double slope;
  };

  struct Skeletal;

  void evaluate(const Iterate& iterate, Pores& pores, bool with_slopes);
  Skeletal skeleton_of(int element, const Iterate& iterate, const Pores& pores, bool with_slopes) const;
  void evaluate_element(int element, const Iterate& iterate, const Pores& pores, bool with_slopes);
  void lend_to_slivers(std::vector<Factor>& factors) const;
  void give(Pores& pores, bool as_variables) const;
  void add_columns(int element, const Slopes& slopes, const Iterate& iterate, std::span<const Row> rows,
                   Tangent& tangent) const;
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
  std::vector<std::vector<Slopes>> slopes_;
  std::map<std::string, std::vector<double>, std::less<>> memories_;
  /// By element: the water's logarithm at the last tangent.
  std::vector<double> last_logs_;
  bool is_held_ = false;
};

/// The factor on an element's permeability to water in a state; 1 without a law.
double permeability_factor(const State& state, int element, bool with_inertia = true);
/// What a law keeps under this name; 0 if none does.
double permeability_memory(const State& state, const std::string& name, int element);

}  // namespace talus
