#include "physics/contacts.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// A leak towards the held pressure at each node. The held pressures drive no flow, so the leak ends up idle.
class HeldWater : public Term {
 public:
  HeldWater(const Space& space, PerField<std::map<int, double>> pressures, const State& state)
      : space_(space), pressures_(std::move(pressures)), fracture_leaks_(fracture_leaks(space, state)) {}

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    for (const Field field : water_fields) {
      for (const auto& [node, held] : pressures_[field])
        residual.loss[field][node] += leak(field, node) * (iterate.unknowns[field][node] - held);
    }
  }

  void add_tangent(const Iterate& /*iterate*/, Tangent& tangent) const override {
    for (const Field field : water_fields) {
      for (const auto& [node, held] : pressures_[field]) {
        const double entry = leak(field, node);
        tangent.block(field, field).add(node, node, &entry);
      }
    }
  }

 private:
  /// Far above the node's own conductance, whatever the material.
  double leak(Field field, int node) const {
    if (field != pressure) return fracture_leaks_[node];
    constexpr double least_mobility = 1e-15;
    const double mobility = std::max(material_at(space_, node).greatest_mobility, least_mobility);
    return 1e3 * mobility * space_.nodal_volumes()[node] / std::pow(space_.model().cover.finest_size(), 2);
  }

  const Space& space_;
  PerField<std::map<int, double>> pressures_;
  NodalValues fracture_leaks_;
};

}  // namespace

NodalValues fracture_leaks(const Space& space, const State& state) {
  const Case& model = space.model();
  const FractureSpace& fractures = space.fractures();
  const double size = model.cover.finest_size();
  NodalValues leaks(fractures.nodes().local());
  for (int node = 0; node < fractures.nodes().owned(); ++node) {
    const int index = fractures.nodes().element_at(node);
    const Crack& crack = space.cover().cracks[index];
    const double aperture = mean_aperture(space, state, index);
    double conductance = model.joint_of(crack.sheet).mobility_at(aperture) * aperture / (size * size);
    for (const int element : crack.elements) conductance += space.material_of(element).greatest_mobility / size;
    leaks[node] = 1e6 * conductance * fractures.nodal_areas()[node];
  }
  return leaks;
}

TermPointer held_water(const Space& space, PerField<std::map<int, double>> pressures, const State& state) {
  return std::make_unique<HeldWater>(space, std::move(pressures), state);
}

}  // namespace talus
