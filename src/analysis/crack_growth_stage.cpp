#include <fmt/format.h>

#include "analysis/growth.hpp"

namespace talus {
namespace {

class CrackGrowthStage : public StageType {
 public:
  void declare(Keys& keys) override {
    keys.quantity("increment", increment_, units::metre, "By which a tip advances in a step")
        .above(0)
        .fallback("the size of its cell");
    keys.integer("steps", steps_, "The most advances; the stage ends early if no tip takes one")
        .at_least(1)
        .at_most(100000)
        .required();
  }

  void resolve(const Entry& table, const Case& model) override {
    const Entry& type = *table.find("type");
    if (model.dimension() == 3) type.fail("cracks grow only in 2D", "Use a section; 3D stages list the intensities");
    if (!model.mechanics) type.fail("cracks grow only with mechanics", "Add that to model.physics");
    check_increment(table, increment_, model);
  }

  double duration() const override { return 0; }
  Work work() const override { return {.growth = true}; }

  /// Its first step is the equilibrium before any advance.
  void run(Simulation& simulation) const override {
    bool has_fallen = false;
    simulation.remember([&has_fallen](Archive& archive) { archive("has_fallen", has_fallen); });
    const std::unique_ptr<StageType> steady = Registry<StageType>::kinds().at("steady").make();
    if (simulation.effort().steps == 0) steady->run(simulation);
    while (!has_fallen && simulation.effort().steps <= steps_) {
      const std::vector<Sheet> sheets = due_growth(simulation, simulation.state(), increment_);
      if (sheets.empty()) return;
      simulation.grow(sheets);
      try {
        simulation.hand_over_collapse(leads_to_motion(simulation));
        steady->run(simulation);
      } catch (const Simulation::Collapsed&) {
        has_fallen = true;
        simulation.warn(
            fmt::format("after {} advances the ground has no equilibrium. The next stage takes it from there.",
                        simulation.effort().steps));
        simulation.keep_growth();
        simulation.record(true);
      }
      simulation.progress().advance(static_cast<double>(simulation.effort().steps) / (steps_ + 1),
                                    fmt::format("advance {}", simulation.effort().steps - 1));
    }
  }

 private:
  static bool leads_to_motion(const Simulation& simulation) {
    const std::vector<Stage>& stages = simulation.model().stages;
    return simulation.stage() + 1 < std::ssize(stages) && stages[simulation.stage() + 1].type->work().motion;
  }

  std::optional<double> increment_;
  int steps_ = 1;
};

const bool registered = Registry<StageType>::add<CrackGrowthStage>(
    "crack_growth",
    "2D: steady states in turn, between which the tips of fractures with `grow` advance if they reach the toughness");

}  // namespace
}  // namespace talus
