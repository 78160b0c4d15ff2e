#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// Lumped at the nodes, and in conserved form: what a node gains is a difference of saturations, not a slope.
class WaterStorage : public Term {
 public:
  explicit WaterStorage(const Space& space) : space_(space) {}

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[pressure] || iterate.stepping.weight() == 0) return;
    for (int node = 0; node < space_.nodes(pressure).owned(); ++node)
      residual.water_gained[pressure][node] += gain(iterate, node).value;
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[pressure]) return;
    const double weight = iterate.stepping.weight();
    NodeMatrix& block = tangent.block(pressure, pressure);
    for (int node = 0; node < space_.nodes(pressure).owned(); ++node) {
      const double entry = weight == 0 ? 0 : gain(iterate, node).slope[0] / weight;
      block.add(node, node, &entry);
    }
  }

  bool is_linear_in(Field field) const override { return field != pressure || space_.model().is_always_saturated(); }

 private:
  Dual<1> gain(const Iterate& iterate, int node) const {
    const Material& material = material_at(space_, node);
    const Dual<1>& saturation = iterate.wetness[node].saturation;
    const double saturation_before = iterate.wetness_before[node].saturation.value;
    const auto rise = Dual<1>::of(0, iterate.unknowns[pressure][node] - iterate.before.unknowns[pressure][node]);
    return space_.nodal_volumes()[node] * (material.porosity * (saturation - saturation_before) +
                                           0.5 * material.storage * (saturation + saturation_before) * rise);
  }

  const Space& space_;
};

}  // namespace

TermPointer water_storage(const Space& space) { return std::make_unique<WaterStorage>(space); }

}  // namespace talus
