#include "solver/blocks/block_books.hpp"

#include "physics/skeleton.hpp"

namespace talus {
namespace {

double contract(const Tensor& first, const Tensor& second) { return trace(transpose(first) * second); }

/// The work of the effective stress on the step's strain: at its value at the end, and at its mean.
std::array<double, 2> work_of_stress(const Space& space, const State& state, const NodalValues& before,
                                     const NodalValues& now) {
  const Pores pores = state.pores(space);
  const NodalValues change = plus(now, -1, before);
  std::array<double, 2> sums{};
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const Skeleton skeleton(space, element);
    const auto nodes = space.nodes(Field::displacement).of(element);
    for (int index = 0; const auto& [point, volume] : space.rule_of(element)) {
      const Shapes shapes = skeleton.shapes_at(point);
      Tensor gradient;
      for (int node = 0; node < shapes.count; ++node)
        gradient += outer(vector_at(change, nodes[node], space.dimension()), shapes.gradients[node]);
      const Tensor stress =
          is_inelastic(space, element)
              ? state.points_of(element, space.dimension())[index++].stress.tensor()
              : skeleton.effective_stress(shapes, point, now, skeleton.between_nodes(shapes, pores, &Pore::push),
                                          skeleton.between_nodes(shapes, pores, &Pore::expansion));
      const double work = volume * contract(stress, gradient);
      sums[0] += work;
      sums[1] += work - volume * contract(skeleton.elasticity().stress(gradient), gradient) / 2;
    }
  }
  space.ranks().sum(sums);
  return sums;
}

}  // namespace

void keep_books(const Space& space, const State& state, const NodalValues& before, const StepWork& step,
                BlockMemory& memory) {
  using enum BlockEnergy::Kind;
  auto& amounts = memory.energy.amounts;
  const auto [at_end, at_mean] = work_of_stress(space, state, before, memory.deformation);
  // The nodal forces are net of the pores' push, of the supports, and of the loads on blocks that have one.
  const double within = at_end - step.on_deformation;
  const double half = step.interval / 2;
  memory.work_in += half * (step.of_loads.before + step.of_loads.now) + within;
  memory.work_out += half * (step.against_ground.before + step.against_ground.now) + within;
  memory.work_of_friction += half * (step.of_contacts.friction_before + step.of_contacts.friction_now);
  amounts[work] = memory.work_in + step.of_loads.now / 2;
  amounts[kinetic] = step.kinetic;
  amounts[strain] += at_mean + step.of_contacts.stored;
  amounts[friction] = memory.work_of_friction + step.of_contacts.friction_now / 2;
  amounts[damped] = memory.work_out + step.against_ground.now / 2 - amounts[strain] - amounts[friction];
  amounts[error] = amounts[work] - amounts[kinetic] - amounts[strain] - amounts[friction] - amounts[damped];
}

}  // namespace talus
