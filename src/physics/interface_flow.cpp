#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// Derivatives with respect to the corners of both elements, the first one's first.
using ByPair = Dual<8>;

/// The integrals over an interface that its flow needs, so that its many faces are visited only once.
struct Passage {
  std::array<int, 2> elements{};
  std::vector<int> nodes;
  double area = 0;
  /// Of each node's shape function, signed as in the jump across the interface: alone, times the normal, and times
  /// each of the others.
  std::array<double, 8> shapes{};
  std::array<Vec3, 8> normals{};
  std::array<std::array<double, 8>, 8> products{};
  /// Each side's mobility across the interface, times its trace constant.
  std::array<double, 2> conductances{};
};

/// The flux across is the mean of the two sides' Darcy fluxes plus a penalty on the jump in pressure. The side that
/// conducts less has the greater say in both.
class InterfaceFlow : public Term {
 public:
  explicit InterfaceFlow(const Space& space) : space_(space), corners_(space.dimension() + 1) {
    for (const Interface& interface : space.cover().interfaces) {
      const auto [first, second] = interface.elements;
      if (!space.cover().owns(first) || !space.material_of(first).has_pore_water ||
          !space.material_of(second).has_pore_water)
        continue;
      Passage passage = measure(interface);
      if (passage.area > 0) passages_.push_back(std::move(passage));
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
  Passage measure(const Interface& interface) const {
    Passage passage{interface.elements, {}};
    const std::array frames{SimplexFrame(space_.cover().simplex_of(interface.elements[0])),
                            SimplexFrame(space_.cover().simplex_of(interface.elements[1]))};
    for (const int element : interface.elements)
      std::ranges::copy(space_.nodes(pressure).of(element), std::back_inserter(passage.nodes));
    for (const Face& face : interface.faces) {
      for (const auto& [point, weight] : space_.rule_of(face, 2)) {
        std::array<double, 8> jump{};
        for (int side = 0; side < 2; ++side) {
          const Barycentric shapes = frames[side].coordinates(point);
          for (int corner = 0; corner < corners_; ++corner)
            jump[side * corners_ + corner] = (side == 0 ? 1 : -1) * shapes[corner];
          const int element = interface.elements[side];
          passage.conductances[side] += weight * dot(face.normal, space_.material_of(element).mobility * face.normal) *
                                        space_.trace_constant(element, pressure);
        }
        passage.area += weight;
        for (int a = 0; a < 2 * corners_; ++a) {
          passage.shapes[a] += weight * jump[a];
          passage.normals[a] += weight * jump[a] * face.normal;
          for (int b = 0; b < 2 * corners_; ++b) passage.products[a][b] += weight * jump[a] * jump[b];
        }
      }
    }
    for (double& conductance : passage.conductances) conductance /= passage.area;
    return passage;
  }

  ByPair widened(const ByCorner& number, int side) const {
    ByPair wide = number.value;
    std::copy_n(number.slope.begin(), corners_, wide.slope.begin() + std::ptrdiff_t{side} * corners_);
    return wide;
  }

  /// Dry ground conducts as it would at its neighbour's pressure, if that is more; or water could never enter it.
  ByPair conductance(const Passage& passage, const std::array<ElementFlow, 2>& flows, int side) const {
    const int other = 1 - side;
    Barycentric mean{};
    for (int corner = 0; corner < corners_; ++corner)
      mean[corner] = std::abs(passage.shapes[other * corners_ + corner]) / passage.area;
    const ByPair across = widened(flows[other].pressure_at(mean), other);
    const Dual<1> wetted = space_.material_of(passage.elements[side]).retention.at(across.value).conductivity;
    return passage.conductances[side] *
           max(widened(flows[side].wettest(), side), across.chain(wetted.value, wetted.slope[0]));
  }

  std::array<ByPair, 8> outflows(const Passage& passage, const Iterate& iterate) const {
    const NodalValues& pressures = iterate.unknowns[pressure];
    const std::array flows{ElementFlow(space_, passage.elements[0], pressures, iterate.wetness),
                           ElementFlow(space_, passage.elements[1], pressures, iterate.wetness)};
    ByPair first = conductance(passage, flows, 0);
    ByPair second = conductance(passage, flows, 1);
    static const int pic = getenv("PIC") ? atoi(getenv("PIC")) : 0;
    static const double bi = getenv("BI") ? atof(getenv("BI")) : 1;
    static const double pw = getenv("PW") ? atof(getenv("PW")) : 1;
    if (pw != 1) {
      first = passage.conductances[0] * pow(first / passage.conductances[0], pw);
      second = passage.conductances[1] * pow(second / passage.conductances[1], pw);
    }
    if (pic) {
      first = first.value;
      second = second.value;
    }
    const std::array shares{second / (first + second), first / (first + second)};
    const ByPair penalty = bi * flow_penalty * first * shares[0];
    std::array<ByPair, 8> outflows{};
    for (int a = 0; a < 2 * corners_; ++a) {
      ByPair jump;
      jump.slope = passage.products[a];
      for (int b = 0; b < 2 * corners_; ++b)
        jump.value += jump.slope[b] * (pressures[passage.nodes[b]] - pressures[passage.nodes[0]]);
      outflows[a] = penalty * jump;
      for (int side = 0; side < 2; ++side)
        outflows[a] += shares[side] * widened(flows[side].flux_along(passage.normals[a]), side);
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
