#include <fmt/format.h>

#include "analysis/simulation.hpp"
#include "solver/newton.hpp"
#include "solver/step_clock.hpp"
#include "solver/step_error.hpp"

namespace talus {
namespace {

constexpr int most_iterations = 25;
constexpr double most_steps = 1e8;

class TransientStage : public StageType {
 public:
  void declare(Keys& keys) override {
    keys.quantity("duration", plan_.duration, units::second, "How long the stage lasts").above(0).required();
    keys.quantity("step", plan_.step, units::second, "Fixed, and cut only where it does not converge")
        .above(0)
        .fallback("adaptive");
    keys.quantity("max_step", plan_.max_step, units::second, "The longest adaptive step").above(0);
    keys.quantity("tolerance", plan_.tolerance, units::one,
                  "The error of adaptive steps, as a share of the change in a field")
        .at_least(1e-5)
        .at_most(0.5);
    keys.choice("scheme", plan_.is_bdf2, {{"backward_euler", false}, {"bdf2", true}}, "Of first and of second order");
    keys.quantity("output_every", plan_.output_every, units::second,
                  "For fields and lines; the stage's end is always written")
        .above(0);
    keys.custom("output_at", forms::list_of(forms::quantity(units::second)),
                "In place of `output_every`: times from the stage's start",
                [this](const Entry& entry) { read_output_times(entry); });
    keys.exclusive({"step", "max_step"}, false);
    keys.exclusive({"step", "tolerance"}, false);
    keys.exclusive({"output_every", "output_at"}, false);
    keys.check([this](const Entry& table) {
      for (const char* key : {"step", "max_step", "output_every"}) {
        const Entry* interval = table.find(key);
        if (interval != nullptr && interval->quantity(units::second) * most_steps < plan_.duration) {
          interval->fail("the stage would take over 1e8 steps", "Check the unit: a bare number is in seconds");
        }
      }
    });
    keys.reserve({"safety_every"});
  }

  double duration() const override { return plan_.duration; }

  void run(Simulation& simulation) const override {
    const double start = simulation.state().time;
    Newton newton(simulation.equations(), simulation.space().solved_fields(), simulation.effort());
    StepClock clock(plan_, start, simulation.series());
    std::optional<StepError> error;
    if (!plan_.step) error.emplace(simulation.space(), simulation.state(), plan_.tolerance);
    while (!clock.is_finished()) {
      const TimeStep step = clock.next();
      const double output_time = clock.next_output();
      simulation.equations().begin_step(simulation.state(), {step});
      Unknowns unknowns = simulation.state().unknowns;
      const bool converged = newton.solve(unknowns, simulation.model().solver.tolerance, most_iterations);
      if (!converged && !clock.cut()) {
        simulation.give_up(
            fmt::format("{}, even in a step of {}", newton.diagnosis(), format_duration(step.length())),
            "Check the conditions and the material there, and that no more water is drawn than the ground holds");
      }
      const double excess = converged && error ? error->of(unknowns, step, output_time) : 0;
      if (!converged || !clock.judge(excess, error ? error->order() : 1)) {
        ++simulation.effort().rejected_steps;
        continue;
      }
      if (error) error->accept();
      simulation.accept(unknowns, step.end == output_time);
      simulation.progress().advance(
          (step.end - start) / plan_.duration,
          fmt::format("at {}, step {}", format_duration(step.end - start), format_duration(step.length())));
    }
  }

 private:
  void read_output_times(const Entry& entry) {
    for (const Entry& item : entry.one_or_many()) {
      const double time = item.quantity(units::second);
      if (time <= 0 || time > plan_.duration * (1 + 1e-9)) {
        item.fail(item.text + " is not within the stage", "Give times after the stage's start, up to its duration");
      }
      plan_.output_at.push_back(time);
    }
    std::ranges::sort(plan_.output_at);
  }

  StepPlan plan_;
};

const bool registered = Registry<StageType>::add<TransientStage>(
    "transient", "Quasi-static and fully coupled. Its conditions apply at once");

}  // namespace
}  // namespace talus
