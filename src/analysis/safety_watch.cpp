#include "analysis/safety_watch.hpp"

namespace talus {

void SafetyWatch::declare(Keys& keys, std::optional<double>& interval) {
  keys.quantity("safety_every", interval, units::second, "Finds the safety factor at each multiple of this").above(0);
  keys.table("safety", "Settings for the strength reduction at those times",
             [this](Keys& own) { reduction_keys_.declare(own); });
  keys.flag("strength_reduction", reduces_, "False leaves those times to `limit_equilibrium` alone");
  keys.table("limit_equilibrium", "2D: a method of slices at those times as well",
             [this](Keys& own) { slice_keys_.declare(own); });
}

void SafetyWatch::resolve(const Entry& stage, const Case& model) {
  const Entry* interval = stage.find("safety_every");
  for (const char* key : {"safety", "strength_reduction", "limit_equilibrium"}) {
    if (interval == nullptr && stage.find(key) != nullptr)
      stage.find(key)->fail("it has no times to act at", "Add `safety_every`");
  }
  const Entry* slices = stage.find("limit_equilibrium");
  const Entry* settings = stage.find("safety");
  slices_ = slices != nullptr;
  if (interval == nullptr || (slices_ && !model.mechanics && stage.find("strength_reduction") == nullptr))
    reduces_ = false;
  if (interval == nullptr) return;
  if (!reduces_ && !slices_) interval->fail("nothing is left to find the factor", "Add `limit_equilibrium`");
  if (!reduces_ && settings != nullptr) settings->fail("there is no strength reduction", "Remove it");
  if (reduces_) reduction_keys_.resolve(settings != nullptr ? *settings : *interval, model);
  if (slices != nullptr) slice_keys_.resolve(*slices, model);
}

void SafetyWatch::examine(const Space& space, int stage) const {
  if (slices_) slice_keys_.examine(space, stage);
}

StageType::Work SafetyWatch::work() const {
  return {.strength_reduction = reduces_, .slices = slices_, .slices_method = slices_ ? slice_keys_.method_name() : ""};
}

SafetyWatch::Assessor SafetyWatch::start(Simulation& simulation) const {
  const auto reduction = reduces_ ? std::make_shared<StrengthReduction>(simulation.equations(), reduction_keys_.plan(),
                                                                        simulation.standing(), simulation.effort())
                                  : nullptr;
  const auto slices =
      slices_ ? std::make_shared<LimitEquilibrium>(simulation.space(), simulation.stage(), slice_keys_.plan())
              : nullptr;
  return [&simulation, reduction, slices](const TimeStep& step) {
    Assessment assessment;
    if (reduction) assessment.reduction = reduce_strength(simulation, *reduction, step);
    if (slices) assessment.slip = balance_slip(simulation, *slices, step);
    return assessment;
  };
}

}  // namespace talus
