#include "analysis/steady_state.hpp"
#include "physics/crack_flow.hpp"
#include "physics/permeabilities.hpp"

namespace talus {
namespace {

/// So gentle that inertia plays no part.
constexpr double head_gradient = 1e-4;

/// A head that falls along one axis, high enough above the model to keep all of it saturated.
class SlopingHead : public BoundaryCondition {
 public:
  SlopingHead(const Case& model, int axis) : model_(model), axis_(axis) {}

  void declare(Keys& /*keys*/, ValueReader& /*values*/) override {}
  Effects effects() const override { return {.wets = true}; }
  WaterSupply water(const SurfacePoint& point) const override { return {.pore_pressure = pressure_at(point.position)}; }

  double pressure_at(const Vec3& position) const {
    const Surroundings& surroundings = model_.surroundings;
    const double level = model_.bounds.high[surroundings.up()] + 2 * model_.cover.size[surroundings.up()];
    return surroundings.hydrostatic(level, position) +
           surroundings.fluid.unit_weight() * head_gradient * (model_.bounds.high[axis_] - position[axis_]);
  }

 private:
  const Case& model_;
  int axis_;
};

/// Of the rock and the fractures together, over the ground's volume (m/s).
Vec3 mean_flux(const Space& space, const State& state) {
  std::array<double, 4> sums{};
  const Pores pores = state.pores(space);
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const ElementFlow flow(space, element, pores);
    const double factor = permeability_factor(state, element, false);
    for (int axis = 0; axis < 3; ++axis)
      sums[axis] += space.volume_of(element) * factor * flow.flux_along(Vec3::axis(axis)).value;
    sums[3] += space.volume_of(element);
  }
  for (int crack = 0; crack < space.cover().owned_cracks; ++crack) {
    const CrackFlow flow(space, crack, pores, mean_aperture(space, state, crack));
    for (int axis = 0; axis < 3; ++axis)
      sums[axis] += space.fractures().area_of(crack) * flow.flux_along(Vec3::axis(axis)).value;
  }
  space.ranks().sum(sums);
  return Vec3{sums[0], sums[1], sums[2]} / sums[3];
}

class PermeabilityStage : public StageType {
 public:
  void declare(Keys& /*keys*/) override {}

  void resolve(const Entry& table, const Case& model) override {
    if (!model.flow) table.fail("it needs flow", "Add that to model.physics");
    if (model.is_axisymmetric()) table.fail("a ring has no uniform gradient of head", "Use a plane or a 3D model");
  }

  double duration() const override { return 0; }
  Work work() const override { return {.equilibrium = false, .flow = false}; }

  void run(Simulation& simulation) const override {
    const Fluid& fluid = simulation.model().surroundings.fluid;
    Tensor columns;
    for (int axis = 0; axis < simulation.model().dimension(); ++axis)
      columns[axis] = fluid.viscosity / (fluid.unit_weight() * head_gradient) * flux_along(simulation, axis);
    simulation.record_permeability(transpose(columns));
    simulation.record(true);
  }

 private:
  static Vec3 flux_along(Simulation& simulation, int axis) {
    const Space& space = simulation.space();
    const auto head = std::make_shared<SlopingHead>(space.model(), axis);
    std::vector<Condition> conditions(1);
    conditions[0].in_stage.assign(space.model().stages.size(), true);
    conditions[0].on.set(Boundary::sides).set(Boundary::bottom).set(Boundary::ground);
    conditions[0].parts = {head};

    State state = simulation.state();
    for (const Field field : water_fields) {
      for (int node = 0; node < space.nodes(field).local(); ++node)
        state.unknowns[field][node] = head->pressure_at(space.position(space.point_of(field, node)));
    }
    // The water is as given: fresh, at its reference temperature, and against no gas.
    for (const Field field : scalar_fields) {
      const double given =
          substance_of(field) == Substance::heat ? space.model().surroundings.fluid.reference_temperature : 0;
      if (!is_water(field)) std::ranges::fill(state.unknowns[field], given);
    }
    Equations equations(space, flow_terms(space, simulation.stage(), state, {space, simulation.stage(), conditions}),
                        simulation.timings());
    equations.hold_permeability();
    state.unknowns = steady_state(simulation, equations, state, {Substance::water});
    return mean_flux(space, state);
  }
};

const bool registered =
    Registry<StageType>::add<PermeabilityStage>("permeability",
                                                "The equivalent permeability tensor of the saturated model at its "
                                                "present apertures and pores, under a head that is linear "
                                                "on the outer surface. It leaves the state as it was");

}  // namespace
}  // namespace talus
