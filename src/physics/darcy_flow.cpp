#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

class DarcyFlow : public Term {
 public:
  explicit DarcyFlow(const Space& space) : space_(space) {}

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    for_each_element(
        iterate, [&](auto nodes, const auto& outflows) { add_values<4>(nodes, outflows, residual.loss[pressure]); });
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    NodeMatrix& block = tangent.block(pressure, pressure);
    for_each_element(iterate, [&](auto nodes, const auto& outflows) { add_slopes<4>(nodes, outflows, block); });
  }

  bool is_linear_in(Field field) const override { return field != pressure || space_.model().is_always_saturated(); }

 private:
  template <class Add>
  void for_each_element(const Iterate& iterate, const Add& add) const {
    if (!iterate.solves[pressure]) return;
    for (int element = 0; element < space_.cover().owned_elements; ++element) {
      const ElementFlow flow(space_, element, iterate.unknowns[pressure], iterate.wetness);
      std::array<ByCorner, 4> outflows{};
      for (int corner = 0; corner <= space_.dimension(); ++corner)
        outflows[corner] = space_.volume_of(element) * flow.outflow(corner);
      add(space_.nodes(pressure).of(element), outflows);
    }
  }

  const Space& space_;
};

}  // namespace

TermPointer darcy_flow(const Space& space) { return std::make_unique<DarcyFlow>(space); }

}  // namespace talus
