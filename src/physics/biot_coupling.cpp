
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;

/// With the push and the saturation at the nodes:
///   force on the skeleton = coupling * push + water_weight * saturation
///   skeleton volume       = biot * (coupling' * displacement + swept volume + lumping * push)
///   water gained          = mean saturation * change of the skeleton volume
class BiotCoupling : public Term {
 public:
  explicit BiotCoupling(const Space& space)
      : space_(space),
        has_waves_(space.model().cover.order == 2 && space.model().any_stage(&StageType::Work::motion)),
        water_weight_(space.nodes(displacement).local(), space.dimension(), 1),
        lumping_(space.nodes(pressure).local(), 1, 1),
        smoothing_(lumping_),
        fixed_stress_(lumping_) {
    for (int element = 0; element < space.cover().owned_elements; ++element) {
      const std::optional<Digest> kind = space.kind_of(element);
      if (space.model().flow && space.material_of(element).has_pore_water) add_pore_compliance(element, kind);
      if (space.material_of(element).pore_water_density == 0 || space.model().surroundings.gravity == 0) continue;
      water_weight_.add_of_kind(kind, space.nodes(displacement).of(element), space.nodes(pressure).of(element),
                                [this, element] { return water_weight(element); });
      has_water_weight_ = true;
    }
    for (NodeMatrix* matrix : {&water_weight_, &lumping_, &smoothing_, &fixed_stress_}) matrix->pack();
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (iterate.solves[displacement]) {
      double* forces = residual.loss[displacement].data();
      iterate.skeleton.coupling.multiply_add(pushes(iterate, -1).data(), forces);
      water_weight_.multiply_add(at_nodes([&](int node) { return -saturation(iterate, node).value; }).data(), forces);
    }
    if (!squeezes(iterate)) return;
    const NodalValues growth = volume_growth(iterate);
    for (int node = 0; node < std::ssize(growth); ++node)
      residual.gained[pressure][node] += mean_saturation(iterate, node) * growth[node];
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (iterate.solves[displacement] && squeezes(iterate))
      tangent.add({pressure, displacement, &iterate.skeleton.coupling, true, filling(iterate)});
  }

  void add_slopes(const Iterate& iterate, Tangent& tangent) const override {
    const Field column = field_of(iterate.pores.varied());
    if (!iterate.solves[displacement] || column == Field::concentration) return;
    const auto slope = [&](int node) { return iterate.pores[node].push.slope[0]; };
    tangent.add({displacement, column, &iterate.skeleton.coupling, false, {}, at_nodes([&](int node) {
                   return -slope(node);
                 })});
    const bool wets = column != Field::temperature && !is_linear_in(pressure);
    if (has_water_weight_ && wets)
      tangent.add({displacement, column, &water_weight_, false, {}, at_nodes([&](int node) {
                     return -saturation(iterate, node).slope[0];
                   })});
    if (!squeezes(iterate)) return;
    tangent.add({pressure, column, &lumping_, false, filling(iterate), at_nodes(slope)});
    if (iterate.stepping.kinematics != nullptr)
      tangent.add(
          {pressure, column, &smoothing_, false, filling(iterate), at_nodes([&](int node) { return -slope(node); })});
    if (column == pressure)
      tangent.add_schur_estimate({pressure, pressure, &fixed_stress_, false, filling(iterate), at_nodes(slope)});
    if (!wets) return;
    const NodalValues growth = volume_growth(iterate);
    NodeMatrix& block = tangent.block(pressure, column);
    for (int node = 0; node < std::ssize(growth); ++node) {
      const double entry = saturation(iterate, node).slope[0] / 2 * growth[node] / iterate.stepping.weight();
      block.add(node, node, &entry);
    }
  }

  bool is_linear_in(Field field) const override { return field != pressure || space_.model().is_always_saturated(); }

  void add_skeleton_volume(const Iterate& iterate, NodalValues& volume) const override {
    NodalValues grown = iterate.forcing.swept_volume;
    iterate.skeleton.coupling.multiply_transposed_add(iterate.unknowns[displacement].data(), grown.data());
    lumping_.multiply_add(pushes(iterate, 1).data(), grown.data());
    for (int node = 0; node < std::ssize(grown); ++node) volume[node] += material_at(space_, node).biot * grown[node];
  }

 private:
  template <class Function>
  NodalValues at_nodes(const Function& function) const {
    NodalValues values = space_.zeros(pressure);
    for (int node = 0; node < std::ssize(values); ++node) values[node] = function(node);
    return values;
  }

  static bool squeezes(const Iterate& iterate) { return iterate.solves[pressure] && iterate.stepping.squeezes_pores(); }
  static const Dual<1>& saturation(const Iterate& iterate, int node) { return iterate.pores[node].saturation; }

  static double mean_saturation(const Iterate& iterate, int node) {
    return (saturation(iterate, node).value + iterate.pores_before[node].saturation.value) / 2;
  }

  /// The rate of water that a unit of growth takes in this step.
  NodalValues filling(const Iterate& iterate) const {
    return at_nodes([&](int node) {
      return material_at(space_, node).biot * mean_saturation(iterate, node) / iterate.stepping.weight();
    });
  }

  NodalValues pushes(const Iterate& iterate, double sign) const {
    return at_nodes([&](int node) { return sign * iterate.pores[node].push.value; });
  }

  /// This rank's share; the owner of a node takes off all that it had before.
  NodalValues volume_growth(const Iterate& iterate) const {
    NodalValues growth = space_.zeros(pressure);
    std::ranges::transform(iterate.before.skeleton_volume, growth.begin(), std::negate());
    add_skeleton_volume(iterate, growth);
    if (iterate.stepping.kinematics == nullptr) return growth;
    const NodalValues fall = at_nodes([&](int node) {
      return material_at(space_, node).biot * (iterate.pores_before[node].push.value - iterate.pores[node].push.value);
    });
    smoothing_.multiply_add(fall.data(), growth.data());
    return growth;
  }

  struct Compliance {
    std::vector<double> lumping;
    std::vector<double> smoothing;
    std::vector<double> fixed_stress;
  };

  /// Under the push alone, a confined column grows by a mass matrix over the oedometric modulus.
  /// `lumping_` makes that matrix diagonal, so that short steps leave no wiggles beside a drain. Linear displacement
  /// sees only an element's mean pressure, and the same correction then stabilises it.
  Compliance pore_compliance(int element) const {
    const Skeleton skeleton(space_, element);
    const int corners = space_.dimension() + 1;
    const SimplexFrame frame(space_.cover().simplex_of(element));
    std::array<double, 16> mass{};
    Barycentric lumped{};
    for (const auto& [point, weight] : space_.rule_of(element)) {
      const Barycentric shapes = frame.coordinates(point);
      for (int a = 0; a < corners; ++a) {
        lumped[a] += weight * shapes[a];
        for (int b = 0; b < corners; ++b) mass[a * corners + b] += weight * shapes[a] * shapes[b];
      }
    }
    const Elasticity& law = skeleton.elasticity();
    const double squared = skeleton.push_share() * skeleton.push_share();
    const std::vector<double> zeros(mass.size());
    Compliance compliance{zeros, zeros, zeros};
    for (int entry = 0; entry < corners * corners; ++entry) {
      const int a = entry / corners;
      const int b = entry % corners;
      const bool is_linear = space_.model().cover.order == 1;
      const double seen = is_linear ? lumped[a] * lumped[b] / space_.volume_of(element) : mass[entry];
      const double own = a == b ? lumped[a] : 0;
      compliance.smoothing[entry] = squared / law.oedometric() * (own - seen);
      compliance.lumping[entry] = compliance.smoothing[entry] + skeleton.thickening() * own;
      compliance.fixed_stress[entry] = squared / (law.lambda + law.shear) * seen;
    }
    return compliance;
  }

  void add_pore_compliance(int element, const std::optional<Digest>& kind) {
    const auto nodes = space_.nodes(pressure).of(element);
    std::optional<Compliance> compliance;
    const auto add = [&](NodeMatrix& matrix, std::vector<double> Compliance::*part) {
      matrix.add_of_kind(kind, nodes, nodes, [&] {
        if (!compliance) compliance = pore_compliance(element);
        return (*compliance).*part;
      });
    };
    add(lumping_, &Compliance::lumping);
    add(fixed_stress_, &Compliance::fixed_stress);
    if (has_waves_) add(smoothing_, &Compliance::smoothing);
  }

  std::vector<double> water_weight(int element) const {
    const Basis basis = space_.basis_of(element);
    const int dimension = space_.dimension();
    const double unit_weight = space_.material_of(element).pore_water_density * space_.model().surroundings.gravity;
    std::vector<double> dense(4UL * 3 * most_nodes);
    for (const auto& [point, weight] : space_.stiffness_rule_of(element)) {
      const Shapes shapes = basis.at(point);
      for (int node = 0; node < shapes.count; ++node) {
        for (int corner = 0; corner <= dimension; ++corner) {
          const int upward = (node * (dimension + 1) + corner + 1) * dimension - 1;
          dense[upward] -= weight * unit_weight * shapes.values[node] * shapes.linear[corner];
        }
      }
    }
    return dense;
  }

  const Space& space_;
  bool has_waves_;
  NodeMatrix water_weight_;
  bool has_water_weight_ = false;
  NodeMatrix lumping_;
  /// The part of that which steps with inertia take off again: it would store far more than water does, and slow waves.
  NodeMatrix smoothing_;
  NodeMatrix fixed_stress_;
};

}  // namespace

TermPointer biot_coupling(const Space& space) { return std::make_unique<BiotCoupling>(space); }

}  // namespace talus
