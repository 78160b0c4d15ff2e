#include "analysis/stage_terms.hpp"

#include "boundary/operators.hpp"
#include "boundary/well_posed.hpp"
#include "physics/crack_flow.hpp"

namespace talus {
namespace {

/// Returns the contacts, or null if there are none.
std::shared_ptr<Contacts> add_contact(const Space& space, std::vector<TermPointer>& terms) {
  if (!space.model().has_contact()) return nullptr;
  auto contacts = std::make_shared<Contacts>(space);
  terms.push_back(joint_contact(space, contacts));
  return contacts;
}

void add_flow(const Space& space, const StageConditions& conditions, const std::shared_ptr<Contacts>& contacts,
              std::vector<TermPointer>& terms) {
  terms.push_back(water_storage(space));
  terms.push_back(darcy_flow(space));
  terms.push_back(interface_flow(space));
  terms.push_back(surface_water(space, conditions));
  if (space.model().fractures.empty()) return;
  const auto flows = std::make_shared<CrackFlows>(space, contacts);
  terms.push_back(fracture_storage(space, contacts));
  terms.push_back(fracture_flow(space, flows));
  terms.push_back(junction_flow(space, conditions, flows));
  terms.push_back(fracture_exchange(space));
}

}  // namespace

std::vector<TermPointer> stage_terms(const Space& space, int stage, const State& state) {
  const Case& model = space.model();
  std::vector<TermPointer> terms;
  if (model.mechanics) {
    terms.push_back(equilibrium(space));
    terms.push_back(bonded_interfaces(space));
    terms.push_back(biot_coupling(space));
    terms.push_back(surface_forces(space, stage));
    if (model.has_inelastic_ground()) terms.push_back(plasticity(space));
    if (!model.bars.empty()) terms.push_back(reinforcement(space, stage, state));
  }
  const std::shared_ptr<Contacts> contacts = add_contact(space, terms);
  if (model.flow && model.stages[stage].type->work().flow) {
    add_flow(space, StageConditions(space, stage), contacts, terms);
    terms.push_back(held_water(space, undetermined_pressures(space, stage, state.unknowns), state));
  }
  terms.push_back(sources(space, stage));
  if (!model.fractures.empty()) terms.push_back(fracture_sources(space, stage));
  return terms;
}

std::vector<TermPointer> flow_terms(const Space& space, int stage, const State& state,
                                    const StageConditions& conditions) {
  std::vector<TermPointer> terms;
  add_flow(space, conditions, add_contact(space, terms), terms);
  terms.push_back(held_water(space, undetermined_pressures(space, stage, state.unknowns, conditions, {}), state));
  return terms;
}

}  // namespace talus
