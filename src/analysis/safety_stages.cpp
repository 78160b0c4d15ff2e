#include "analysis/safety_keys.hpp"

namespace talus {
namespace {

class SafetyStage : public StageType {
 public:
  void declare(Keys& keys) override { keys_.declare(keys); }
  void resolve(const Entry& table, const Case& model) override { keys_.resolve(table, model); }

  double duration() const override { return 0; }
  Work work() const override { return {.flow = false, .strength_reduction = true}; }

  void run(Simulation& simulation) const override {
    StrengthReduction reduction(simulation.equations(), keys_.plan(), simulation.standing(), simulation.effort());
    simulation.record(
        true, {.reduction = reduce_strength(simulation, reduction, TimeStep::instant(simulation.state().time))});
  }

 private:
  ReductionKeys keys_;
};

class SliceStage : public StageType {
 public:
  void declare(Keys& keys) override { keys_.declare(keys); }
  void resolve(const Entry& table, const Case& model) override { keys_.resolve(table, model); }
  void examine(const Space& space, int stage) const override { keys_.examine(space, stage); }

  double duration() const override { return 0; }
  Work work() const override {
    return {.equilibrium = false, .flow = false, .slices = true, .slices_method = keys_.method_name()};
  }

  void run(Simulation& simulation) const override {
    const LimitEquilibrium slices(simulation.space(), simulation.stage(), keys_.plan());
    simulation.record(true, {.slip = balance_slip(simulation, slices, TimeStep::instant(simulation.state().time))});
  }

 private:
  SliceKeys keys_;
};

const bool registered =
    Registry<StageType>::add<SafetyStage>(
        "safety",
        "Strength reduction, with the present pore pressure and its own conditions. It leaves the state as it was") &&
    Registry<StageType>::add<SliceStage>("limit_equilibrium",
                                         "2D: a method of upright slices. It leaves the state as it was");

}  // namespace
}  // namespace talus
