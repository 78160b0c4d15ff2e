
#include "physics/terms.hpp"

namespace talus {
namespace {

/// Against the rounding in a speck that hangs by a single small face: a millionth of the sliver stiffness.
constexpr double speck_spring = 1e-6;

class Equilibrium : public Term {
 public:
  explicit Equilibrium(const Space& space) : space_(space), dimension_(space.dimension()) {}

  void add_to_skeleton(SkeletonMatrices& matrices) const override {
    const Cover& cover = space_.cover();
    for (int element = 0; element < cover.owned_elements; ++element) {
      const auto nodes = space_.nodes(Field::displacement).of(element);
      const std::optional<Digest> kind = space_.kind_of(element);
      matrices.add_stiffness(!space_.is_copy(element), kind, nodes,
                             [this, element] { return stiffness(Skeleton(space_, element)); });
      matrices.coupling.add_of_kind(kind, nodes, space_.nodes(Field::pressure).of(element),
                                    [this, element] { return coupling(Skeleton(space_, element)); });
    }
  }

  void begin_step(const Stepping& /*stepping*/, const State& /*before*/, Forcing& forcing) override {
    if (dead_load_.empty()) find_dead_load();
    NodalValues& forces = forcing.supply[Field::displacement];
    for (std::size_t i = 0; i < forces.size(); ++i) forces[i] += dead_load_[i];
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[Field::displacement]) return;
    iterate.skeleton.stiffness.multiply_add(iterate.unknowns[Field::displacement].data(),
                                            residual.loss[Field::displacement].data());
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    tangent.set_elastic_stiffness(iterate.skeleton.stiffness);
  }

 private:
  void add_stiffness_at(const Skeleton& skeleton, const WeightedPoint& at, bool with_hoop,
                        std::vector<double>& dense) const {
    const Shapes shapes = skeleton.shapes_at(at.point);
    const double lambda = at.weight * skeleton.elasticity().lambda;
    const double shear = at.weight * skeleton.elasticity().shear;
    std::array<Vec3, most_nodes> divergence = shapes.gradients;
    for (int node = 0; with_hoop && node < shapes.count; ++node)
      divergence[node] = skeleton.divergence(shapes, node, at.point);
    double* block = dense.data();
    for (int a = 0; a < shapes.count; ++a) {
      const Vec3 sheared = shear * shapes.gradients[a];
      for (int b = 0; b < shapes.count; ++b, block += std::ptrdiff_t{dimension_} * dimension_) {
        Tensor part = outer(lambda * divergence[a], divergence[b]) + outer(shapes.gradients[b], sheared);
        for (int axis = 0; axis < 3; ++axis) part[axis][axis] += dot(sheared, shapes.gradients[b]);
        part[0][0] +=
            2 * shear * (divergence[a][0] - shapes.gradients[a][0]) * (divergence[b][0] - shapes.gradients[b][0]);
        add_block(part, dimension_, block);
      }
    }
  }

  std::vector<double> stiffness(const Skeleton& skeleton) const {
    const int element = skeleton.element();
    const std::size_t nodes = space_.nodes(Field::displacement).of(element).size();
    const std::size_t block = static_cast<std::size_t>(dimension_) * dimension_;
    std::vector<double> dense(nodes * nodes * block);
    if (!space_.cover().elements[element].is_whole()) {
      const Simplex cell = space_.cover().simplex_of(element);
      const double share = sliver_stiffness * space_.ring_at(mean_point(cell.corners()));
      for (const auto& [point, weight] : gauss_rule(cell))
        add_stiffness_at(skeleton, {point, share * weight}, false, dense);
      for (std::size_t i = 0; i < nodes * dimension_; ++i) {
        dense[i / dimension_ * (nodes + 1) * block + i % dimension_ * (dimension_ + 1)] *= 1 + speck_spring;
      }
    }
    for (const WeightedPoint& at : space_.stiffness_rule_of(element))
      add_stiffness_at(skeleton, at, space_.model().is_axisymmetric(), dense);
    return dense;
  }

  std::vector<double> coupling(const Skeleton& skeleton) const {
    std::vector<double> dense(static_cast<std::size_t>(most_nodes) * 4 * dimension_);
    for (const auto& [point, weight] : space_.stiffness_rule_of(skeleton.element())) {
      const Shapes shapes = skeleton.shapes_at(point);
      double* entry = dense.data();
      for (int node = 0; node < shapes.count; ++node) {
        const Vec3 push = weight * skeleton.push_share() * skeleton.divergence(shapes, node, point);
        for (int corner = 0; corner <= dimension_; ++corner) {
          for (int axis = 0; axis < dimension_; ++axis) *entry++ += push[axis] * shapes.linear[corner];
        }
      }
    }
    return dense;
  }

  /// The weight that does not change, less the forces of the initial stress.
  void find_dead_load() {
    const Case& model = space_.model();
    dead_load_ = space_.zeros(Field::displacement);
    const bool is_stressed = model.initial.has_stress();
    if (model.surroundings.gravity == 0 && !is_stressed) return;
    const Vec3 gravity = -model.surroundings.gravity * Vec3::axis(model.surroundings.up());
    for (int element = 0; element < space_.cover().owned_elements; ++element) {
      const Skeleton skeleton(space_, element);
      const auto nodes = space_.nodes(Field::displacement).of(element);
      for (const auto& [point, weight] : space_.stiffness_rule_of(element)) {
        const Shapes shapes = skeleton.shapes_at(point);
        add_force(shapes, nodes, dimension_, weight * space_.material_of(element).base_density * gravity, dead_load_);
        if (!is_stressed) continue;
        const Tensor stress = weight * skeleton.initial_stress(point);
        for (int node = 0; node < shapes.count; ++node) {
          const Vec3 hoop = skeleton.divergence(shapes, node, point) - shapes.gradients[node];
          const Vec3 force = stress * shapes.gradients[node] + stress[2][2] * hoop;
          for (int axis = 0; axis < dimension_; ++axis) dead_load_[nodes[node] * dimension_ + axis] -= force[axis];
        }
      }
    }
  }

  const Space& space_;
  int dimension_;
  NodalValues dead_load_;
};

}  // namespace

TermPointer equilibrium(const Space& space) { return std::make_unique<Equilibrium>(space); }

}  // namespace talus
