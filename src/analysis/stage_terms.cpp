#include "analysis/stage_terms.hpp"

#include "boundary/operators.hpp"
#include "boundary/well_posed.hpp"
#include "physics/crack_flow.hpp"
#include "physics/inertia.hpp"
#include "physics/wells.hpp"
#include "solver/blocks/block_seepage.hpp"

namespace talus {
namespace {

/// Returns the contacts, or null if there are none.
std::shared_ptr<Contacts> add_contact(const Space& space, std::vector<TermPointer>& terms) {
  if (!space.model().has_contact()) return nullptr;
  auto contacts = std::make_shared<Contacts>(space);
  terms.push_back(joint_contact(space, contacts));
  return contacts;
}

/// Returns the flows in the fractures, or null if there are none. Unless they swell, opening stores no water in them.
std::shared_ptr<CrackFlows> add_flow(const Space& space, const StageConditions& conditions,
                                     const std::shared_ptr<Contacts>& contacts, std::vector<TermPointer>& terms,
                                     bool fractures_swell = true) {
  terms.push_back(darcy_flow(space, Substance::water));
  terms.push_back(interface_flow(space, Substance::water));
  terms.push_back(surface_water(space, conditions));
  if (space.model().fractures.empty()) return nullptr;
  auto flows = std::make_shared<CrackFlows>(space, contacts);
  terms.push_back(fracture_storage(space, fractures_swell ? contacts : nullptr));
  terms.push_back(fracture_flow(space, flows));
  terms.push_back(junction_flow(space, conditions, flows));
  terms.push_back(fracture_exchange(space));
  return flows;
}

void add_pores(const Space& space, int stage, const State& state, const std::shared_ptr<Contacts>& contacts,
               std::vector<TermPointer>& terms) {
  const Case& model = space.model();
  const StageConditions conditions(space, stage);
  if (model.flow || model.gas) terms.push_back(fluid_storage(space));
  const std::shared_ptr<CrackFlows> flows = model.flow ? add_flow(space, conditions, contacts, terms) : nullptr;
  if (model.flow) terms.push_back(held_values(space, undetermined_pressures(space, stage, state.unknowns), state));
  if (model.has_vapour()) terms.push_back(vapour_flow(space));
  if (model.gas) {
    terms.push_back(darcy_flow(space, Substance::gas));
    terms.push_back(interface_flow(space, Substance::gas));
  }
  if (model.heat || model.solute) {
    terms.push_back(transport_storage(space));
    terms.push_back(advection_diffusion(space, flows));
    terms.push_back(junction_diffusion(space, conditions, flows));
    terms.push_back(transport_sources(space, stage));
  }
  if (model.heat || model.solute || model.has_vapour()) terms.push_back(diffusion_ties(space));
  if (!model.has_transport()) return;
  terms.push_back(surface_transport(space, conditions));
  terms.push_back(held_values(space, undetermined_levels(space, stage, state.unknowns), state));
}

void add_sources(const Space& space, int stage, std::vector<TermPointer>& terms) {
  terms.push_back(sources(space, stage));
  if (space.model().fractures.empty()) return;
  terms.push_back(fracture_sources(space, stage));
  if (space.model().flow && space.model().stages[stage].type->work().flow) terms.push_back(wells(space, stage));
}

void add_inertia(const Space& space, int stage, const State& state, std::vector<TermPointer>& terms) {
  const StageType& type = *space.model().stages[stage].type;
  const Dynamics& dynamics = *type.dynamics();
  terms.push_back(inertia(space, dynamics, state));
  std::ranges::move(reservoir_inertias(space, stage), std::back_inserter(terms));
  if (!type.work().motion) return;
  if (TermPointer absorbing = absorbing_boundary(space, stage, type.step_on(space) / (dynamics.is_explicit ? 1 : 2)))
    terms.push_back(std::move(absorbing));
  if (type.work().envelopes) terms.push_back(envelopes(space));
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
  const StageType& type = *model.stages[stage].type;
  if (type.dynamics() != nullptr && type.dynamics()->has_large_displacement) {
    terms.push_back(sources(space, stage));
    if (!model.flow && !model.fractures.empty()) terms.push_back(fracture_sources(space, stage));
    if (type.work().envelopes) terms.push_back(envelopes(space));
    return terms;
  }
  const std::shared_ptr<Contacts> contacts = add_contact(space, terms);
  if (type.work().flow) add_pores(space, stage, state, contacts, terms);
  add_sources(space, stage, terms);
  if (type.dynamics() != nullptr) add_inertia(space, stage, state, terms);
  return terms;
}

std::vector<TermPointer> block_seepage_terms(const Space& space, int stage, const State& state) {
  std::vector<TermPointer> terms;
  const auto contacts = space.model().has_contact() ? std::make_shared<Contacts>(space) : nullptr;
  if (contacts) terms.push_back(held_apertures(contacts));
  terms.push_back(fluid_storage(space));
  add_flow(space, StageConditions(space, stage), contacts, terms, false);
  terms.push_back(held_values(space, undetermined_pressures(space, stage, state.unknowns), state));
  add_sources(space, stage, terms);
  return terms;
}

std::vector<TermPointer> flow_terms(const Space& space, int stage, const State& state,
                                    const StageConditions& conditions) {
  std::vector<TermPointer> terms;
  const std::shared_ptr<Contacts> contacts = add_contact(space, terms);
  terms.push_back(fluid_storage(space));
  add_flow(space, conditions, contacts, terms);
  terms.push_back(held_values(space, undetermined_pressures(space, stage, state.unknowns, conditions, {}), state));
  return terms;
}

}  // namespace talus
