#include <fmt/format.h>

#include "analysis/growth.hpp"
#include "analysis/safety_watch.hpp"
#include "analysis/step_solver.hpp"
#include "solver/step_clock.hpp"
#include "solver/step_error.hpp"

namespace talus {
namespace {

/// Times the tolerance: the share by which a fracture should grow in an adaptive step.
constexpr double growth_per_tolerance = 5;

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
    keys.quantity("increment", increment_, units::metre, "The most by which the tip of a fracture advances at a time")
        .above(0)
        .fallback("the size of its cell");
    watch_.declare(keys, plan_.safety_every);
    keys.exclusive({"step", "max_step"}, false);
    keys.exclusive({"step", "tolerance"}, false);
    keys.exclusive({"output_every", "output_at"}, false);
    keys.check([this](const Entry& table) {
      check_intervals(table, {"step", "max_step", "output_every", "safety_every"}, plan_.duration);
      if (plan_.safety_every > plan_.duration * (1 + 1e-9))
        table.find("safety_every")->fail("it is longer than the stage", "Give at most the stage's duration");
    });
  }

  void resolve(const Entry& table, const Case& model) override {
    watch_.resolve(table, model);
    check_increment(table, increment_, model);
  }

  void examine(const Space& space, int stage) const override { watch_.examine(space, stage); }

  double duration() const override { return plan_.duration; }
  Work work() const override { return watch_.work(); }

  void run(Simulation& simulation) const override {
    const double start = simulation.model().stages[simulation.stage()].start;
    StepSolver solver(simulation, plan_.duration, increment_);
    SafetyWatch::Assessor assess = watch_.start(simulation);
    StepClock clock(plan_, start, simulation.series());
    std::optional<StepError> error;
    if (!plan_.step) error.emplace(simulation.space(), simulation.state(), plan_.tolerance);
    simulation.remember([&](Archive& archive) {
      archive("clock", clock);
      if (error) archive("error", *error);
    });
    while (!clock.is_finished()) {
      const TimeStep step = clock.next();
      const double output_time = clock.next_output();
      const std::optional<Unknowns> unknowns = solver.solve(step);
      if (!unknowns && !clock.cut()) {
        simulation.give_up(
            fmt::format("{}, even in a step of {}", solver.diagnosis(), format_duration(step.length())),
            "Check the conditions and the material there, and that no more water is drawn than the ground holds");
      }
      const bool has_grown = solver.growth() > 0;
      // An advance makes the fields jump, which no shorter step would smooth; so it only holds the next one back.
      const double excess = !unknowns || !error ? 0
                            : has_grown
                                ? std::min(std::pow(solver.growth() / (growth_per_tolerance * plan_.tolerance), 2), 2.0)
                                : error->of(*unknowns, step, output_time);
      const bool is_safety_time = clock.is_safety_time(step.end);
      if (unknowns && is_safety_time) simulation.mark_fallback();
      if (!unknowns || !clock.judge(excess, error ? error->order() : 1)) {
        simulation.reject_step();
        if (has_grown) solver.renew();
        if (has_grown) assess = watch_.start(simulation);
        continue;
      }
      if (error && !has_grown) error->accept();
      simulation.commit(*unknowns);
      if (has_grown) assess = watch_.start(simulation);
      if (has_grown && error) error.emplace(simulation.space(), simulation.state(), plan_.tolerance);
      simulation.record(step.end == output_time, is_safety_time ? assess(step) : Assessment());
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
  std::optional<double> increment_;
  SafetyWatch watch_;
};

const bool registered = Registry<StageType>::add<TransientStage>(
    "transient", "Quasi-static and fully coupled. Its conditions apply at once");

}  // namespace
}  // namespace talus
