#include "analysis/large_displacement.hpp"

#include <fmt/format.h>

#include "boundary/conditions/absorbing.hpp"
#include "boundary/conditions/reservoir.hpp"
#include "material/permeability_law.hpp"

namespace talus {
namespace {

[[noreturn]] void refuse(const Place& place, const std::string& cause, const std::string& remedy) {
  throw SharedError(InputError(place, cause, remedy));
}

void examine_next_stage(const Stage& stage, const Stage& next) {
  if (next.type->dynamics() == nullptr || !next.type->dynamics()->has_large_displacement)
    refuse(next.place, fmt::format("it follows \"{}\", after which the blocks lie elsewhere", stage.name),
           "Make it a dynamic stage with large_displacement = true, or put it earlier");
  if (next.standing.regions != stage.standing.regions)
    refuse(next.place, "`add` and `remove` are not built for blocks that have moved",
           "Change the ground in the first stage with `large_displacement`, or before it");
}

}  // namespace

void check_large_displacement(const Entry& stage, const Case& model) {
  const Entry& key = *stage.find("large_displacement");
  if (model.is_axisymmetric()) key.fail("it is not built for axisymmetric models", "Use a plane or a 3D model");
  if (model.has_transport())
    key.fail("it is not built with heat, solute or gas", "Keep only mechanics and flow in model.physics");
  if (has_permeability_law(model.materials, &PermeabilityLaw::Needs::skeleton))
    key.fail("it is not built with a `permeability_law` that follows strain or stress", "Remove one of the two");
  const Entry* scheme = stage.find("scheme");
  if (scheme != nullptr && scheme->text != "generalized_alpha")
    scheme->fail("with `large_displacement`, the steps have to damp impacts",
                 "Use \"generalized_alpha\", or leave it out");
}

void examine_large_displacement(const Space& space, int stage) {
  const Case& model = space.model();
  const Stage& plan = model.stages[stage];
  for (std::size_t bar = 0; bar < model.bars.size(); ++bar) {
    if (plan.standing.bars[bar])
      refuse(model.bars[bar].place, "reinforcement is not built for `large_displacement`",
             fmt::format("Add remove = \"{}\" to the stage \"{}\"", model.bars[bar].name, plan.name));
  }
  const StageConditions conditions(space, stage);
  for (const auto& [condition, absorbing] : conditions.all<Absorbing>())
    refuse(condition->place, "`absorbing` is not built for `large_displacement`",
           "Use a support, and give the earthquake as the stage's `shaking`");
  for (const auto& [condition, reservoir] : conditions.all<Reservoir>()) {
    using enum Hydrodynamics::Model;
    if (reservoir->hydrodynamics().model == westergaard || reservoir->hydrodynamics().model == sbfem_lumped)
      refuse(condition->place, "`hydrodynamics` is not built for `large_displacement`", "Set it to \"none\"");
  }
  if (stage + 1 < std::ssize(model.stages)) examine_next_stage(plan, model.stages[stage + 1]);
}

void warn_of_large_displacement(Simulation& simulation) {
  for (const auto& [condition, reservoir] : StageConditions(simulation.space(), simulation.stage()).all<Reservoir>()) {
    if (reservoir->hydrodynamics().model == Hydrodynamics::Model::none) continue;
    simulation.warn(
        "`hydrodynamics` is not built for `large_displacement`, so reservoirs act by their still pressure alone. Give "
        "them hydrodynamics = \"none\" to accept that.");
  }
}

}  // namespace talus
