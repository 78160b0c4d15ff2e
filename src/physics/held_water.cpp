#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// A leak towards the held pressure at each node. The held pressures drive no flow, so the leak ends up idle.
class HeldWater : public Term {
 public:
  HeldWater(const Space& space, std::map<int, double> pressures) : space_(space), pressures_(std::move(pressures)) {}

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    for (const auto& [node, held] : pressures_)
      residual.loss[pressure][node] += leak(node) * (iterate.unknowns[pressure][node] - held);
  }

  void add_tangent(const Iterate& /*iterate*/, Tangent& tangent) const override {
    for (const auto& [node, held] : pressures_) {
      const double entry = leak(node);
      tangent.block(pressure, pressure).add(node, node, &entry);
    }
  }

 private:
  /// Far above the node's own conductance, whatever the material.
  double leak(int node) const {
    constexpr double least_mobility = 1e-15;
    const double mobility = std::max(material_at(space_, node).greatest_mobility, least_mobility);
    return 1e3 * mobility * space_.nodal_volumes()[node] / std::pow(space_.model().cover.finest_size(), 2);
  }

  const Space& space_;
  std::map<int, double> pressures_;
};

}  // namespace

TermPointer held_water(const Space& space, std::map<int, double> pressures) {
  return std::make_unique<HeldWater>(space, std::move(pressures));
}

}  // namespace talus
