#include "physics/inertia.hpp"

#include <numeric>
#include <set>

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

using NodeProducts = std::array<std::array<double, most_nodes>, most_nodes>;

/// The integrals of the products of the shape functions, over some simplices.
NodeProducts shape_products(const Space& space, int element, const std::vector<Simplex>& pieces) {
  std::vector<WeightedPoint> rule;
  for (const Simplex& piece : pieces) add_quintic_rule(piece, rule);
  const Basis basis = space.basis_of(element);
  NodeProducts products{};
  for (const auto& [point, weight] : rule) {
    const Shapes shapes = basis.at(point);
    for (int a = 0; a < shapes.count; ++a) {
      for (int b = 0; b < shapes.count; ++b)
        products[a][b] += weight * space.ring_at(point) * shapes.values[a] * shapes.values[b];
    }
  }
  return products;
}

/// The diagonal, scaled to keep the whole. Sums of rows would leave the corners of quadratic cells no mass.
std::array<double, most_nodes> lumped(const NodeProducts& products) {
  double whole = 0;
  double diagonal = 0;
  for (int a = 0; a < most_nodes; ++a) {
    whole += std::reduce(products[a].begin(), products[a].end());
    diagonal += products[a][a];
  }
  std::array<double, most_nodes> shares{};
  for (int a = 0; a < most_nodes; ++a) shares[a] = products[a][a] * whole / diagonal;
  return shares;
}

/// The greatest squared angular frequency of an element's whole cell with lumped masses, by the power method.
double highest_square(const Space& space, int element) {
  const Simplex cell = space.cover().simplex_of(element);
  const Skeleton skeleton(space, element);
  const double per_volume = space.material_of(element).base_density / space.ring_at(mean_point(cell.corners()));
  const auto masses = lumped(shape_products(space, element, {cell}));
  const auto count = static_cast<int>(space.nodes(displacement).of(element).size());
  std::array<Vec3, most_nodes> mode{};
  for (int i = 0; i < count * space.dimension(); ++i)
    mode[i / space.dimension()][i % space.dimension()] = std::sin(1.0 + i * i);
  double square = 0;
  for (int iteration = 0; iteration < 60; ++iteration) {
    std::array<Vec3, most_nodes> forces{};
    for (const auto& [point, weight] : gauss_rule(cell)) {
      const Shapes shapes = skeleton.shapes_at(point);
      Tensor gradient;
      for (int node = 0; node < count; ++node) gradient += outer(mode[node], shapes.gradients[node]);
      const Tensor stress = weight * skeleton.elasticity().stress(gradient);
      for (int node = 0; node < count; ++node) forces[node] += stress * shapes.gradients[node];
    }
    double energy = 0;
    for (int node = 0; node < count; ++node) energy += dot(forces[node], forces[node]) / (per_volume * masses[node]);
    square = std::sqrt(energy);
    for (int node = 0; node < count; ++node) mode[node] = forces[node] / (per_volume * masses[node] * square);
  }
  return square;
}

/// The mass is consistent, except in the whole cells of an explicit stage.
class Inertia : public Term {
 public:
  Inertia(const Space& space, const Dynamics& dynamics, const State& state)
      : space_(space),
        dynamics_(dynamics),
        mass_(space.nodes(displacement).local(), space.dimension(), space.dimension()) {
    const Pores pores = state.pores(space);
    for (int element = 0; element < space.cover().owned_elements; ++element) {
      double saturation = 0;
      for (const int node : space.nodes(Field::pressure).of(element)) saturation += pores[node].saturation.value;
      add_mass(element, density_of(space.material_of(element), saturation / (space.dimension() + 1)));
    }
    copies_.clear();
    mass_.pack();
  }

  const NodeMatrix& mass() const { return mass_; }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& /*forcing*/) override {
    base_ = base_acceleration(space_, dynamics_, stepping.time.end);
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (iterate.stepping.kinematics == nullptr || !iterate.solves[displacement]) return;
    const auto& [velocity, acceleration] = iterate.movement;
    NodalValues driven(velocity.size());
    for (std::size_t i = 0; i < driven.size(); ++i)
      driven[i] = acceleration[i] + base_[i] + dynamics_.of_mass * velocity[i];
    mass_.multiply_add(driven.data(), residual.loss[displacement].data());
    if (dynamics_.of_stiffness != 0)
      iterate.skeleton.stiffness.multiply_add(velocity.data(), residual.loss[displacement].data(),
                                              dynamics_.of_stiffness);
  }

  void add_inertia(const SkeletonMatrices& skeleton, const InertiaWeights& weights, Tangent& tangent) const override {
    tangent.add_stiffening(mass_, weights.mass + dynamics_.of_mass * weights.damping);
    if (!dynamics_.is_explicit)
      return tangent.add_stiffening(skeleton.stiffness, dynamics_.of_stiffness * weights.damping);
    tangent.add_stiffening(skeleton.irregular_stiffness.value(),
                           weights.irregular_stiffness + dynamics_.of_stiffness * weights.damping);
  }

 private:
  std::vector<double> dense(const NodeProducts& products, std::size_t nodes, double density) const {
    std::vector<double> blocks(nodes * nodes * space_.dimension() * space_.dimension());
    for (std::size_t pair = 0; pair < nodes * nodes; ++pair)
      add_block(density * products[pair / nodes][pair % nodes] * Tensor::identity(), space_.dimension(),
                &blocks[pair * space_.dimension() * space_.dimension()]);
    return blocks;
  }

  void add_mass(int element, double density) {
    const Cover& cover = space_.cover();
    const auto nodes = space_.nodes(displacement).of(element);
    if (!space_.is_copy(element))
      return mass_.add(nodes, nodes,
                       dense(shape_products(space_, element, cover.pieces_of(element)), nodes.size(), density).data());
    const std::uint64_t shape = cover.cell_of(element).shape;
    if (!copies_.contains(shape)) copies_[shape] = shape_products(space_, element, cover.pieces_of(element));
    const NodeProducts& products = copies_[shape];
    const Material& material = space_.material_of(element);
    if (dynamics_.is_explicit) {
      const auto masses = lumped(products);
      for (std::size_t a = 0; a < nodes.size(); ++a)
        mass_.add(nodes[a], nodes[a], dense({{{masses[a]}}}, 1, density).data());
    } else if (density == density_of(material, 1)) {
      mass_.add_of_kind(space_.kind_of(element), nodes, nodes, [&] { return dense(products, nodes.size(), density); });
    } else {
      mass_.add(nodes, nodes, dense(products, nodes.size(), density).data());
    }
  }

  const Space& space_;
  const Dynamics& dynamics_;
  NodeMatrix mass_;
  std::map<std::uint64_t, NodeProducts> copies_;
  NodalValues base_;
};

}  // namespace

NodalValues base_acceleration(const Space& space, const Dynamics& dynamics, double time) {
  const Vec3 base = dynamics.shaking.at(space.model().bounds.centre(), time);
  NodalValues values = space.zeros(displacement);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = base[static_cast<int>(i % space.dimension())];
  return values;
}

double stable_step(const Space& space, const Dynamics& dynamics) {
  std::set<std::pair<const Material*, std::uint64_t>> known;
  double square = 0;
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const std::uint64_t shape = space.cover().cell_of(element).shape;
    if (known.emplace(&space.material_of(element), shape).second || shape == 0)
      square = std::max(square, highest_square(space, element));
  }
  // In single precision, so that it does not depend on which cell a rank took.
  const double frequency = std::sqrt(static_cast<float>(space.ranks().max(square)));
  const double ratio = dynamics.of_stiffness * frequency / 2;
  return 2 / frequency * (std::hypot(1.0, ratio) - ratio);
}

double resolved_frequency(const Space& space, double cells) {
  double least = HUGE_VAL;
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const Material& material = space.material_of(element);
    const double size = Box::around(space.cover().simplex_of(element).corners()).longest_edge();
    least = std::min(least, std::sqrt(material.elasticity.shear / density_of(material, 1)) / (cells * size));
  }
  return space.ranks().min(least);
}

NodeMatrix mass_matrix(const Space& space, const Dynamics& dynamics, const State& state) {
  return Inertia(space, dynamics, state).mass();
}

TermPointer inertia(const Space& space, const Dynamics& dynamics, const State& state) {
  return std::make_unique<Inertia>(space, dynamics, state);
}

}  // namespace talus
