#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

class DarcyFlow : public PoreTerm {
 public:
  DarcyFlow(const Space& space, Substance fluid) : PoreTerm(space), fluid_(fluid) {
    const auto has_law = [&space](int element) { return !space.material_of(element).permeability_laws.empty(); };
    edges_ = summed_flow_edges(space, has_law);
    for (int element = 0; element < space.cover().owned_elements; ++element) {
      if (has_law(element)) elements_.push_back(element);
    }
  }

  bool is_linear_in(Field field) const override { return field != Field::pressure || model().is_always_saturated(); }

 private:
  void add_rows(const Iterate& iterate, Rows& rows) const override {
    if (!rows.has(fluid_) || (fluid_ == Substance::water && !iterate.pores.moves_water())) return;
    for (const FlowEdge& edge : edges_) {
      const auto [from, to] = edge.ends;
      const Dual<2> flow = edge.flow(model(), fluid_, iterate.pores[from], iterate.pores[to]);
      const Columns columns = Columns().with(0, edge.ends);
      rows.lose(fluid_, from, flow, columns);
      rows.lose(fluid_, to, -flow, columns);
    }
    for (const int element : elements_) add_element(element, iterate.pores, rows);
  }

  void add_element(int element, const Pores& pores, Rows& rows) const {
    const ElementFlow flow(space(), element, pores, fluid_);
    const Columns columns = Columns::of_element(space(), element);
    std::array<ByCorner, 4> outflows{};
    for (int a = 1; a <= space().dimension(); ++a) {
      for (int b = 0; b < a; ++b) {
        outflows[a] += flow.edge_flows()[edge_index(a, b)];
        outflows[b] -= flow.edge_flows()[edge_index(a, b)];
      }
    }
    for (int corner = 0; corner <= space().dimension(); ++corner)
      rows.lose(fluid_, columns.sites[corner], space().volume_of(element) * outflows[corner], columns);
  }

  Substance fluid_;
  std::vector<FlowEdge> edges_;
  /// Those with a law of permeability, whose edges cannot be summed beforehand.
  std::vector<int> elements_;
};

}  // namespace

TermPointer darcy_flow(const Space& space, Substance fluid) { return std::make_unique<DarcyFlow>(space, fluid); }

}  // namespace talus
