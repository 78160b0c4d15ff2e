#include <fmt/format.h>

#include <numbers>

#include "analysis/inertial_stages.hpp"
#include "analysis/large_displacement.hpp"
#include "boundary/conditions/absorbing.hpp"
#include "physics/inertia.hpp"
#include "solver/blocks/block_steps.hpp"
#include "solver/motion_steps.hpp"
#include "solver/step_clock.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
/// Of the stable step, when it is chosen for the user.
constexpr double step_margin = 0.95;
/// In a wavelength at the motion's mean frequency; those at twice that are then still carried.
constexpr double least_cells = 4;
/// Of the model's size.
constexpr double usual_draining_gap = 0.01;
/// In radians. Half its square is a false strain.
constexpr double greatest_held_turn = 0.03;

class DynamicStage : public StageType {
 public:
  void declare(Keys& keys) override {
    using enum Scheme;
    keys.quantity("duration", plan_.duration, units::second, "How long the stage lasts").above(0).required();
    keys.choice("scheme", scheme_,
                {{"newmark", newmark}, {"generalized_alpha", generalized_alpha}, {"explicit", central}},
                "The average acceleration rule; one that damps what the step cannot follow, for joints and yield; and "
                "central differences");
    keys.quantity("step", plan_.step, units::second, "Fixed, and cut only where it does not converge")
        .above(0)
        .fallback("required, but for `explicit`");
    keys.quantity("output_every", plan_.output_every, units::second,
                  "For fields and lines; the stage's end is always written")
        .above(0);
    keys.table("damping", "Rayleigh's", [this](Keys& own) { declare_damping(own); });
    keys.flag("envelopes", has_envelopes_, "Keeps the greatest motion, stress and opening at each point");
    keys.flag("large_displacement", dynamics_.has_large_displacement,
              "Blocks move and turn without limit, part, and meet any face");
    keys.quantity("draining_gap", draining_gap_, units::metre,
                  "With `large_displacement`: the water of a fracture pushes less on walls that are half so far apart, "
                  "and not at all on those this far")
        .above(0)
        .fallback("a hundredth of the model's size");
  }

  void declare_values(Keys& keys, ValueReader& values) override {
    dynamics_.shaking.declare(keys, values, "shaking",
                              "The acceleration of a rigid base, to which the motion is then relative");
  }

  void resolve(const Entry& table, const Case& model) override {
    require_masses(table, model);
    if (dynamics_.has_large_displacement) {
      check_large_displacement(table, model);
    } else if (draining_gap_) {
      table.find("draining_gap")->fail("it belongs with `large_displacement`", "Remove it, or set that to true");
    }
    dynamics_.is_explicit = scheme_ == Scheme::central;
    if (!plan_.step && !dynamics_.is_explicit)
      table.fail("\"step\" is missing", "Add it: about a twentieth of the shortest period that matters");
    check_intervals(table, {"step", "output_every"}, plan_.duration);
    if (model.is_axisymmetric() && dynamics_.shaking.has(0))
      table.find("shaking")->fail("level shaking is not axisymmetric", "Shake along y alone");
    if (dynamics_.is_explicit && (!model.substances().empty() || !model.fractures.empty() || !model.bars.empty()))
      table.find("scheme")->fail("explicit steps are not built for pore fluids, heat, fractures or reinforcement",
                                 "Use \"generalized_alpha\"");
  }

  void examine(const Space& space, int stage) const override {
    if (dynamics_.has_large_displacement) examine_large_displacement(space, stage);
    if (!dynamics_.is_explicit) return;
    const double stable = stable_step(space, dynamics_);
    const Place& place = space.model().stages[stage].place;
    if (plan_.step > stable)
      throw SharedError(InputError(place,
                                   fmt::format("the step of {:g} s is not stable in the explicit scheme", *plan_.step),
                                   fmt::format("Use at most {:.2g} s, or leave `step` out", step_margin * stable)));
    if (stable * most_stage_steps < plan_.duration)
      throw SharedError(InputError(place,
                                   fmt::format("the stable step of {:.2g} s would make over 1e8 of them", stable),
                                   "Use an implicit scheme"));
  }

  double duration() const override { return plan_.duration; }
  Work work() const override { return {.motion = true, .envelopes = has_envelopes_}; }
  const Dynamics* dynamics() const override { return &dynamics_; }

  double step_on(const Space& space) const override {
    if (plan_.step) return *plan_.step;
    const double interval = std::min(plan_.output_every.value_or(plan_.duration), plan_.duration);
    return interval / std::ceil(interval / (step_margin * stable_step(space, dynamics_)));
  }

  void run(Simulation& simulation) const override {
    if (dynamics_.has_large_displacement) return move_blocks(simulation);
    const auto steps = dynamics_.is_explicit ? explicit_steps(simulation.equations(), simulation.effort())
                                             : implicit_steps(simulation.equations(), simulation.effort(),
                                                              scheme_ == Scheme::newmark ? 1 : 0.5);
    march(simulation, {.set_going =
                           [&](State& state, double length) {
                             simulation.equations().start_moving(state);
                             state.motion.trend = state.motion.acceleration = steps->first_acceleration(state, length);
                           },
                       .take =
                           [&](const TimeStep& step) {
                             const std::optional<Unknowns> unknowns = steps->solve(simulation.state(), step);
                             if (!unknowns) return false;
                             simulation.commit(*unknowns);
                             simulation.change_state([&steps](State& state) { state.motion.trend = steps->trend(); });
                             return true;
                           },
                       .diagnosis = [&steps] { return steps->diagnosis(); },
                       .remedy = "Try scheme = \"generalized_alpha\", and some damping"});
  }

 private:
  enum class Scheme { newmark, generalized_alpha, central };

  /// What one way of stepping does.
  struct Marching {
    /// Once the state has a velocity, for steps of about a length.
    std::function<void(State&, double)> set_going;
    /// Solves and commits a step, or returns false.
    std::function<bool(const TimeStep&)> take;
    std::function<std::string()> diagnosis;
    const char* remedy;
  };

  void march(Simulation& simulation, const Marching& marching) const {
    const double start = simulation.model().stages[simulation.stage()].start;
    StepPlan plan = plan_;
    const double length = plan.step.emplace(step_on(simulation.space()));
    StepClock clock(plan, start, {});
    simulation.remember([&clock](Archive& archive) { archive("clock", clock); });
    if (simulation.effort().steps == 0) {
      warn_if_coarse(simulation);
      simulation.change_state([&](State& state) {
        take_up_motion(simulation.space(), state);
        marching.set_going(state, length);
      });
    }
    while (!clock.is_finished()) {
      const TimeStep step = clock.next();
      const double output_time = clock.next_output();
      if (!marching.take(step)) {
        if (!clock.cut())
          simulation.give_up(
              fmt::format("{}, even in a step of {}", marching.diagnosis(), format_duration(step.length())),
              marching.remedy);
        simulation.reject_step();
        continue;
      }
      clock.judge(0, 1);
      if (clock.is_finished()) measure_last_displacement(simulation);
      simulation.record(step.end == output_time);
      simulation.progress().advance(
          (step.end - start) / plan_.duration,
          fmt::format("at {}, step {}", format_duration(step.end - start), format_duration(step.length())));
    }
  }

  void move_blocks(Simulation& simulation) const {
    const Space& space = simulation.space();
    const Case& model = simulation.model();
    warn_of_large_displacement(simulation);
    std::optional<BlockSeepage> seepage;
    if (model.flow)
      seepage.emplace(space, block_seepage_terms(space, simulation.stage(), simulation.state()), simulation.timings(),
                      simulation.effort());
    BlockSteps steps(simulation.equations(), seepage ? &*seepage : nullptr, simulation.stage(), simulation.state(),
                     draining_gap_.value_or(usual_draining_gap * model.bounds.longest_edge()), simulation.effort());
    if (model.joints.empty() && steps.blocks() > 1)
      simulation.warn("the case has no joint, so its blocks meet without friction. Add a [joint] with a `friction`.");
    march(simulation, {.set_going = [&steps](State& state, double) { steps.set_going(state); },
                       .take =
                           [&](const TimeStep& step) {
                             if (!steps.solve(simulation.state(), step)) return false;
                             simulation.commit(step, [&steps](State& state) { return steps.commit(state); });
                             return true;
                           },
                       .diagnosis = [&steps] { return steps.diagnosis(); },
                       .remedy = "Try a shorter step, another cover.shift, or some damping"});
    if (const auto [angle, centre] = steps.greatest_held_turn(simulation.state()); angle > greatest_held_turn)
      simulation.warn(
          fmt::format("the block from around {} has a support, and so may turn only a little, but it has turned by "
                      "{:.2g} degrees. Its stress is not right; leave it without a support.",
                      model.format_point(centre), angle * 180 / std::numbers::pi));
  }

  void declare_damping(Keys& keys) {
    keys.quantity("ratio", ratio_, units::one, "As a share of the critical").at_least(0).at_most(1).required();
    keys.custom("frequencies", forms::list_of(forms::quantity(units::per_second)),
                "The two at which it has that ratio (Hz)",
                [this](const Entry& entry) {
                  const auto& both = entry.list_of(2, "frequencies");
                  const double first = 2 * std::numbers::pi * both[0].quantity(units::per_second);
                  const double second = 2 * std::numbers::pi * both[1].quantity(units::per_second);
                  if (first <= 0 || second <= 0)
                    entry.fail("one is not above 0", "Give the lowest and the highest frequency that matter");
                  dynamics_.of_stiffness = 2 * ratio_ / (first + second);
                  dynamics_.of_mass = first * second * dynamics_.of_stiffness;
                })
        .required();
  }

  static NodalValues initial_velocity(const Space& space) {
    const std::vector<Value>& given = space.model().initial.velocity;
    NodalValues velocity = space.zeros(displacement);
    space.ranks().together([&] {
      for (int i = 0; !given.empty() && i < std::ssize(velocity); ++i)
        velocity[i] =
            given[i % space.dimension()].at(space.position(space.point_of(displacement, i / space.dimension())), {});
    });
    return velocity;
  }

  /// A stage that follows another dynamic one goes on with its motion.
  static void take_up_motion(const Space& space, State& state) {
    Motion& motion = state.motion;
    if (!space.ranks().any(!motion.velocity.empty()))
      motion.velocity = state.time == 0 ? initial_velocity(space) : space.zeros(displacement);
    if (!space.ranks().any(!motion.rest.empty())) {
      motion.rest = state.unknowns[displacement];
      state.envelopes = {};
    }
    motion.hydrodynamic_pressure.clear();
  }

  void warn_if_coarse(Simulation& simulation) const {
    const Stage& stage = simulation.model().stages[simulation.stage()];
    double frequency = 0;
    const auto take = [&](const Acceleration& motion) {
      if (motion.exists())
        frequency =
            std::max(frequency, motion.mean_frequency(simulation.model().bounds.centre(), stage.start, stage.end()));
    };
    simulation.space().ranks().together([&] {
      take(dynamics_.shaking);
      for (const auto& [condition, absorbing] :
           StageConditions(simulation.space(), simulation.stage()).all<Absorbing>())
        take(absorbing->incident);
    });
    const double resolved = resolved_frequency(simulation.space(), least_cells * 2 / simulation.model().cover.order);
    if (frequency <= resolved) return;
    simulation.warn(
        fmt::format("the motion has a mean frequency of {:.3g} Hz, and the cover carries shear waves only up to about "
                    "{:.3g} Hz. Make the cells "
                    "of the softest ground {:.2g} times smaller.",
                    frequency, resolved, frequency / resolved));
  }

  /// Absorbing boundaries let all of the model move with the earthquake.
  static Vec3 mean_at_bottom(const Space& space, const NodalValues& vectors) {
    std::array<double, 4> sums{};
    for (const SurfaceFace& face : space.cover().surface) {
      if (!face.boundaries[Boundary::bottom]) continue;
      const Skeleton skeleton(space, face.element);
      for (const auto& [point, weight] : space.rule_of(face, 2)) {
        const Vec3 vector = skeleton.displacement(skeleton.shapes_at(point), vectors);
        for (int axis = 0; axis < 3; ++axis) sums[axis] += weight * vector[axis];
        sums[3] += weight;
      }
    }
    space.ranks().sum(sums);
    return sums[3] > 0 ? Vec3{sums[0], sums[1], sums[2]} / sums[3] : Vec3{};
  }

  static void measure_last_displacement(Simulation& simulation) {
    NodalValues moved = simulation.state().unknowns[displacement];
    std::ranges::transform(moved, simulation.state().motion.rest, moved.begin(), std::minus());
    const Vec3 base = mean_at_bottom(simulation.space(), moved);
    for (int i = 0; i < std::ssize(moved); ++i) moved[i] -= base[i % simulation.space().dimension()];
    const auto [vector, position] = longest_vector(simulation.space(), moved);
    simulation.stage_record().permanent_displacement = {vector, position};
  }

  StepPlan plan_;
  Scheme scheme_ = Scheme::newmark;
  double ratio_ = 0;
  bool has_envelopes_ = true;
  std::optional<double> draining_gap_;
  Dynamics dynamics_;
};

const bool registered = Registry<StageType>::add<DynamicStage>("dynamic", "With inertia, from the state reached");

}  // namespace
}  // namespace talus
