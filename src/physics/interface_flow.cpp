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
class InterfaceFlow : public Term {
 public:
  explicit InterfaceFlow(const Space& space) : space_(space), corners_(space.dimension() + 1) {
    const auto is_porous = [&space](int element) { return space.material_of(element).has_pore_water; };
    for (const Interface& interface : space.cover().interfaces) {
      if (space.cover().owns(interface.elements[0]) && std::ranges::all_of(interface.elements, is_porous))
        add_passage(interface);
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[pressure]) return;
    for (const Passage& passage : passages_)
      add_values<8>(passage.nodes, outflows(passage, iterate), residual.loss[pressure]);
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[pressure]) return;
    NodeMatrix& block = tangent.block(pressure, pressure);
    for (const Passage& passage : passages_) add_slopes<8>(passage.nodes, outflows(passage, iterate), block);
  }

  bool is_linear_in(Field field) const override { return field != pressure || space_.model().is_always_saturated(); }

 private:
  void add_passage(const Interface& interface) {
    Passage passage{interface.elements};
    const std::array frames{SimplexFrame(space_.cover().simplex_of(interface.elements[0])),
                            SimplexFrame(space_.cover().simplex_of(interface.elements[1]))};
    double area = 0;
    Barycentric areas{};
    for (const Face& face : interface.faces) {
      for (const auto& [point, weight] : space_.rule_of(face, 2)) {
        const std::array shapes{frames[0].coordinates(point), frames[1].coordinates(point)};
        std::array<double, 8> jumps{};
        std::array<double, 8> fluxes{};
        for (int side = 0; side < 2; ++side) {
          const int element = interface.elements[side];
          const Vec3 across = space_.material_of(element).mobility * face.normal;
          passage.conductances[side] += weight * dot(face.normal, across) * space_.trace_constant(element, pressure);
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
    const Numbering& nodes = space_.nodes(pressure);
    for (const int element : passage.elements) std::ranges::copy(nodes.of(element), std::back_inserter(passage.nodes));
    for (int a = 0; a < 2 * corners_; ++a) {
      const Vec3 offset = nodes.point_of(passage.nodes[a]) - nodes.point_of(passage.nodes[0]);
      passage.elevations[a] = -space_.model().surroundings.hydrostatic(0, offset);
      for (int b = corners_; a < corners_ && b < 2 * corners_; ++b) {
        if (nodes.vertices_of(passage.nodes[a]) == nodes.vertices_of(passage.nodes[b]))
          passage.twins.push_back({{a, b}, areas[a]});
      }
    }
  }

  static ByPair in_series(const ByPair& a, const ByPair& b) { return a * b / (a + b); }

  static ByPair conductivity(const Wetness& wetness, int corner) {
    return ByPair::of(corner, wetness.conductivity.value, wetness.conductivity.slope[0]);
  }

  /// The sum of a row of a matrix times the heads of some corners.
  static ByPair times_heads(const std::array<double, 8>& row, const std::array<double, 8>& heads, int from, int to) {
    ByPair sum;
    for (int corner = from; corner < to; ++corner) {
      sum.value += row[corner] * heads[corner];
      sum.slope[corner] = row[corner];
    }
    return sum;
  }

  std::array<ByPair, 8> outflows(const Passage& passage, const Iterate& iterate) const {
    const NodalValues& pressures = iterate.unknowns[pressure];
    std::array<double, 8> heads{};
    std::array<ByPair, 2> driest{1, 1};
    for (int corner = 0; corner < 2 * corners_; ++corner) {
      const int node = passage.nodes[corner];
      heads[corner] = pressures[node] - pressures[passage.nodes[0]] + passage.elevations[corner];
      ByPair& least = driest[corner / corners_];
      if (iterate.wetness[node].conductivity.value < least.value) least = conductivity(iterate.wetness[node], corner);
    }
    const ByPair assured = in_series(passage.conductances[0] * driest[0], passage.conductances[1] * driest[1]);
    std::array<ByPair, 8> outflows{};
    for (int a = 0; a < 2 * corners_; ++a) {
      // A side's share of the mean, times its conductivity, is the assured conductance over its own.
      outflows[a] =
          assured * (flow_penalty * times_heads(passage.products[a], heads, 0, 2 * corners_) +
                     1 / passage.conductances[0] * times_heads(passage.fluxes[a], heads, 0, corners_) +
                     1 / passage.conductances[1] * times_heads(passage.fluxes[a], heads, corners_, 2 * corners_));
    }
    for (const auto& [corners, area] : passage.twins) {
      const ByPair drop = ByPair::of(corners[0], heads[corners[0]]) - ByPair::of(corners[1], heads[corners[1]]);
      const int upstream = corners[drop.value > 0 ? 0 : 1];
      const auto conductance = [&](int side) {
        const Wetness wetness =
            space_.material_of(passage.elements[side]).retention.at(pressures[passage.nodes[upstream]]);
        return passage.conductances[side] * conductivity(wetness, upstream);
      };
      const ByPair flow = area * max(0, in_series(conductance(0), conductance(1)) - assured) * drop;
      outflows[corners[0]] += flow;
      outflows[corners[1]] -= flow;
    }
    return outflows;
  }

  const Space& space_;
  int corners_;
  std::vector<Passage> passages_;
};

}  // namespace

TermPointer interface_flow(const Space& space) { return std::make_unique<InterfaceFlow>(space); }

}  // namespace talus
