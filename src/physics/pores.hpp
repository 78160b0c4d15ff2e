#pragma once

#include "space/space.hpp"
#include "talus/base/dual.hpp"

namespace talus {

using Unknowns = PerField<NodalValues>;

/// Water or gas at a node.
struct PoreFluid {
  Dual<1> pressure;
  /// Over that of water as given, in saturated ground. In a fracture it leaves out the fluidity.
  Dual<1> mobility = 1;
  /// Over that of water as given.
  Dual<1> density = 1;
};

/// What the scalar fields make at a node, each with its slope against one of them. The laws are nodal, so fronts stay
/// free of wiggles.
struct Pore {
  PoreFluid water;
  PoreFluid gas;
  Dual<1> temperature;
  Dual<1> concentration;
  Dual<1> saturation = 1;
  /// The water's viscosity as given over that here.
  Dual<1> fluidity = 1;
  /// The all-round stress that it would take to undo thermal strain and swelling (Pa).
  Dual<1> expansion;
  /// That plus biot times the mean pressure in the pores: all that drives the skeleton apart.
  Dual<1> push;
  /// Liquid per volume of air, and its diffusivity in the ground (m2/s).
  Dual<1> vapour;
  Dual<1> vapour_diffusivity;

  const PoreFluid& fluid(Substance substance) const { return substance == Substance::gas ? gas : water; }
  /// Of heat or solute.
  const Dual<1>& level(Substance substance) const { return substance == Substance::heat ? temperature : concentration; }
  Dual<1> suction() const { return gas.pressure - water.pressure; }
};

/// A number with its slope against the variable in a slot, or with none for the slot -1.
template <int N>
Dual<N> in_slot(int slot, const Dual<1>& number) {
  return slot < 0 ? number.value : Dual<N>::of(slot, number.value, number.slope[0]);
}

/// The same number, with its slots moved up among more.
template <int Wide, int N>
Dual<Wide> shifted(int first_slot, const Dual<N>& number) {
  Dual<Wide> wider = number.value;
  std::ranges::copy(number.slope, wider.slope.begin() + first_slot);
  return wider;
}

/// Of numbers that have one slot each.
template <std::size_t N>
Dual<N> weighted_sum(const std::array<double, N>& weights, const std::array<Dual<1>, N>& numbers) {
  Dual<N> sum;
  for (std::size_t slot = 0; slot < N; ++slot) {
    sum.value += weights[slot] * numbers[slot].value;
    sum.slope[slot] = weights[slot] * numbers[slot].slope[0];
  }
  return sum;
}

/// The pores at a rank's sites: the local linear nodes of the ground, and then those of the fractures.
class Pores {
 public:
  Pores() = default;
  /// The slopes are those against the field of `varied`; without one they are 0. `unexpanded` is that of the State.
  Pores(const Space& space, const Unknowns& unknowns, const NodalValues& unexpanded,
        std::optional<Substance> varied = Substance::water);

  const Pore& operator[](int site) const { return pores_[site]; }
  int size() const { return static_cast<int>(pores_.size()); }
  Substance varied() const { return varied_; }
  /// Whether the flow of water feels the varied field.
  bool moves_water() const { return moves_water_; }

  /// The factor of an element's laws on its permeability to water or gas, with its slopes against the varied field at
  /// the corners. It is 1 until it is set.
  Dual<4> permeability(int element, Substance fluid) const {
    return has_permeabilities(fluid) ? permeabilities_[fluid == Substance::gas ? 1 : 0][element] : 1;
  }
  bool has_permeabilities(Substance fluid) const { return !permeabilities_[fluid == Substance::gas ? 1 : 0].empty(); }
  /// By element, ghosts too; or none.
  void set_permeabilities(Substance fluid, std::vector<Dual<4>> factors);

 private:
  std::vector<Pore> pores_;
  std::array<std::vector<Dual<4>>, 2> permeabilities_;
  Substance varied_ = Substance::water;
  bool moves_water_ = true;
};

inline int site_of(const Space& space, Field field, int node) {
  return is_on_fractures(field) ? space.nodes(Field::pressure).local() + node : node;
}

const Material& material_at(const Space& space, int pressure_node);

/// The mobility that water or gas would have in a material, at the pressures of a pore.
Dual<1> mobility_in(const Case& model, const Material& material, Substance substance, const Pore& pore);
/// What a m3 of water or of gas counts as in its balance, at a density over that of water.
template <int N>
Dual<N> amount_per_volume(const Case& model, Substance substance, const Dual<N>& density) {
  return substance == Substance::gas ? model.surroundings.fluid.density * density : 1;
}

}  // namespace talus
