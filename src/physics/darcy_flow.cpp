#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

class DarcyFlow : public Term {
 public:
  explicit DarcyFlow(const Space& space) : space_(space), edges_(summed_flow_edges(space)) {}

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[pressure]) return;
    for (const FlowEdge& edge : edges_) add_values<2>(edge.ends, outflows(edge, iterate), residual.loss[pressure]);
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[pressure]) return;
    NodeMatrix& block = tangent.block(pressure, pressure);
    for (const FlowEdge& edge : edges_) add_slopes<2>(edge.ends, outflows(edge, iterate), block);
  }

  bool is_linear_in(Field field) const override { return field != pressure || space_.model().is_always_saturated(); }

 private:
  static std::array<Dual<2>, 2> outflows(const FlowEdge& edge, const Iterate& iterate) {
    const Dual<2> flow = edge.flow(edge.ends, iterate.unknowns[pressure], iterate.wetness);
    return {flow, -flow};
  }

  const Space& space_;

  std::vector<FlowEdge> edges_;
};

}  // namespace

TermPointer darcy_flow(const Space& space) { return std::make_unique<DarcyFlow>(space); }

}  // namespace talus
