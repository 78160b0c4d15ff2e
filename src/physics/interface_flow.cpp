#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// Derivatives with respect to the corners of both elements, the first one's first.
using ByPair = Dual<8>;
using PairMatrix = std::array<std::array<double, 8>, 8>;

/// The integrals over an interface that its flow needs, so that its many faces are visited only once. Shape functions
/// are signed as in the jump across it.
struct Passage {
  /// The two nodes at a vertex that both cells have, and its share of the area.
  struct Twin {
    std::array<int, 2> corners;
    double area;
  };

  std::array<int, 2> elements{};
  std::vector<int> nodes{};
  /// The weight of the water between each node and the first (Pa).
  std::array<double, 8> elevations{};
  /// Of one shape function times another, and times the saturated flux across for a unit of another's node.
  PairMatrix products{};
  PairMatrix fluxes{};
  std::vector<Twin> twins{};
  /// Each side's saturated mobility across the interface, times its trace constant.
  std::array<double, 2> conductances{};
};

/// Nitsche's method: the flux across is a mean of the two sides' Darcy fluxes plus a penalty on the jump in pressure,
/// and the side that conducts less has the greater say. It extrapolates, and could draw water from a node that has
/// none; so it carries only what each side's driest node conducts. What wetter ground conducts besides passes between
/// the two nodes at each vertex, from the higher pressure to the lower.
class InterfaceFlow : public PoreTerm {
 public:
  InterfaceFlow(const Space& space, Substance fluid) : PoreTerm(space), fluid_(fluid), corners_(space.dimension() + 1) {
    const auto is_porous = [&space](int element) { return space.material_of(element).has_pore_water; };
    for (const Interface& interface : space.cover().interfaces) {
      if (space.cover().owns(interface.elements[0]) && std::ranges::all_of(interface.elements, is_porous))
        add_passage(interface);
    }
  }

  bool is_linear_in(Field field) const override { return field != pressure || model().is_always_saturated(); }

 private:
  void add_rows(const Iterate& iterate, Rows& rows) const override {
    if (fluid_ == Substance::gas ? !rows.has(fluid_) : !rows.takes_flows()) return;
    for (const Passage& passage : passages_) {
      const Columns columns =
          Columns::of_element(space(), passage.elements[0]).with_element(corners_, space(), passage.elements[1]);
      const std::array<ByPair, 8> rates = outflows(passage, iterate.pores);
      if (fluid_ == Substance::water) {
        pass_among(columns, rates, rows);
      } else {
        for (int a = 0; a < 2 * corners_; ++a) rows.lose(fluid_, passage.nodes[a], rates[a], columns);
      }
    }
  }

  void add_passage(const Interface& interface) {
    Passage passage{interface.elements};
    const std::array frames{SimplexFrame(space().cover().simplex_of(interface.elements[0])),
                            SimplexFrame(space().cover().simplex_of(interface.elements[1]))};
    double area = 0;
    Barycentric areas{};
    for (const Face& face : interface.faces) {
      for (const auto& [point, weight] : space().rule_of(face, 2)) {
        const std::array shapes{frames[0].coordinates(point), frames[1].coordinates(point)};
        std::array<double, 8> jumps{};
        std::array<double, 8> fluxes{};
        for (int side = 0; side < 2; ++side) {
          const int element = interface.elements[side];
          const Vec3 across = space().material_of(element).mobility * face.normal;
          passage.conductances[side] += weight * dot(face.normal, across) * space().trace_constant(element, pressure);
          for (int corner = 0; corner < corners_; ++corner) {
            jumps[side * corners_ + corner] = (side == 0 ? 1 : -1) * shapes[side][corner];
            fluxes[side * corners_ + corner] = -dot(across, frames[side].gradients()[corner]);
          }
        }
        area += weight;
        for (int corner = 0; corner < corners_; ++corner) areas[corner] += weight * shapes[0][corner];
        for (int a = 0; a < 2 * corners_; ++a) {
          for (int b = 0; b < 2 * corners_; ++b) {
            passage.products[a][b] += weight * jumps[a] * jumps[b];
            passage.fluxes[a][b] += weight * jumps[a] * fluxes[b];
          }
        }
      }
    }
    if (area == 0) return;
    for (double& conductance : passage.conductances) conductance /= area;
    list_nodes(passage, areas);
    passages_.push_back(std::move(passage));
  }

  void list_nodes(Passage& passage, const Barycentric& areas) const {
    const Numbering& nodes = space().nodes(pressure);
    for (const int element : passage.elements) std::ranges::copy(nodes.of(element), std::back_inserter(passage.nodes));
    for (int a = 0; a < 2 * corners_; ++a) {
      const Vec3 offset = nodes.point_of(passage.nodes[a]) - nodes.point_of(passage.nodes[0]);
      passage.elevations[a] = -model().surroundings.hydrostatic(0, offset);
      for (int b = corners_; a < corners_ && b < 2 * corners_; ++b) {
        if (nodes.vertices_of(passage.nodes[a]) == nodes.vertices_of(passage.nodes[b]))
          passage.twins.push_back({{a, b}, areas[a]});
      }
    }
  }

  static ByPair in_series(const ByPair& a, const ByPair& b) { return a * b / (a + b); }

  /// Pressure plus the weight of the fluid above the first node, at each corner.
  struct Heads {
    std::array<Dual<1>, 8> pressures{};
    ByPair density{};
  };

  /// The sum of a row of a matrix times the heads of some corners.
  static ByPair times_heads(const std::array<double, 8>& row, const Passage& passage, const Heads& heads, int from,
                            int to) {
    ByPair sum;
    double elevation = 0;
    for (int corner = from; corner < to; ++corner) {
      sum.value += row[corner] * (heads.pressures[corner].value + passage.elevations[corner] * heads.density.value);
      sum.slope[corner] = row[corner] * heads.pressures[corner].slope[0];
      elevation += row[corner] * passage.elevations[corner];
    }
    return sum + heads.density.chain(0, elevation);
  }

  std::array<ByPair, 8> outflows(const Passage& passage, const Pores& pores) const {
    Heads heads;
    std::array<ByPair, 2> driest{HUGE_VAL, HUGE_VAL};
    for (int corner = 0; corner < 2 * corners_; ++corner) {
      const PoreFluid& fluid = pores[passage.nodes[corner]].fluid(fluid_);
      heads.pressures[corner] = fluid.pressure - pores[passage.nodes[0]].fluid(fluid_).pressure.value;
      heads.density += in_slot<8>(corner, fluid.density);
      ByPair& least = driest[corner / corners_];
      const Dual<1> conducted = fluid.mobility * amount_per_volume(model(), fluid_, fluid.density);
      if (conducted.value < least.value) least = in_slot<8>(corner, conducted);
    }
    heads.density = heads.density / (2.0 * corners_);
    const auto permeable = [&](int side, const ByPair& mobility) {
      const ByPair plain = passage.conductances[side] * mobility;
      if (!pores.has_permeabilities(fluid_)) return plain;
      return plain * shifted<8>(side * corners_, pores.permeability(passage.elements[side], fluid_));
    };
    const ByPair assured = in_series(permeable(0, driest[0]), permeable(1, driest[1]));
    const auto times = [&](const std::array<double, 8>& row, int from, int to) {
      return times_heads(row, passage, heads, from, to);
    };
    std::array<ByPair, 8> outflows{};
    for (int a = 0; a < 2 * corners_; ++a) {
      // A side's share of the mean, times its conductivity, is the assured conductance over its own.
      outflows[a] = assured * (flow_penalty * times(passage.products[a], 0, 2 * corners_) +
                               1 / passage.conductances[0] * times(passage.fluxes[a], 0, corners_) +
                               1 / passage.conductances[1] * times(passage.fluxes[a], corners_, 2 * corners_));
    }
    for (const auto& [corners, area] : passage.twins) {
      const ByPair drop =
          in_slot<8>(corners[0], heads.pressures[corners[0]]) - in_slot<8>(corners[1], heads.pressures[corners[1]]);
      const int upstream = corners[drop.value > 0 ? 0 : 1];
      const auto conductance = [&](int side) {
        const Material& material = space().material_of(passage.elements[side]);
        const Pore& pore = pores[passage.nodes[upstream]];
        return permeable(side,
                         in_slot<8>(upstream, mobility_in(model(), material, fluid_, pore) *
                                                  amount_per_volume(model(), fluid_, pore.fluid(fluid_).density)));
      };
      const ByPair flow = area * max(0, in_series(conductance(0), conductance(1)) - assured) * drop;
      outflows[corners[0]] += flow;
      outflows[corners[1]] -= flow;
    }
    return outflows;
  }

  Substance fluid_;
  int corners_;
  std::vector<Passage> passages_;
};

}  // namespace

TermPointer interface_flow(const Space& space, Substance fluid) {
  return std::make_unique<InterfaceFlow>(space, fluid);
}

}  // namespace talus
