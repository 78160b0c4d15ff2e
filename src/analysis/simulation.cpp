#include "analysis/simulation.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "boundary/body_names.hpp"
#include "boundary/operators.hpp"
#include "cover/bodies.hpp"
#include "output/figures.hpp"
#include "output/fracture_figures.hpp"
#include "physics/bar_pieces.hpp"
#include "stability/mechanism.hpp"

namespace talus {

void Simulation::run() {
  if (!record_.stages.empty()) {
    progress_.say(
        fmt::format("Going on from {} at time {}", checkpoints_->newest().string(), format_duration(state_.time)));
    run_stage(true);
  }
  while (record_.stages.size() < model().stages.size()) {
    stage_ = static_cast<int>(record_.stages.size());
    record_.stages.push_back({model().stages[stage_].name});
    run_stage(false);
  }
}

void Simulation::run_stage(bool is_resumed) {
  const Stage& plan = model().stages[stage_];
  const double duration = plan.type->duration();
  progress_.say(
      fmt::format("Stage {} ({}{})", plan.name, plan.type_name, duration > 0 ? ", " + format_duration(duration) : ""));
  progress_.begin(plan.name, duration > 0 ? (state_.time - plan.start) / duration : 0);
  build_ground(ground_ ? ground_->grown() : nullptr);
  settled_effort_ = effort();
  if (effort().steps == 0 || resumed_stage_) {
    const StageType::Work work = plan.type->work();
    if (work.equilibrium || work.flow) {
      const Timings::Scope scope(timings_, Phase::assembly);
      build_equations();
      if (!is_resumed) equations_->start_from(state_);
    }
    if (!is_resumed) stop_if_asked();
    plan.type->run(*this);
  }
  finish_stage();
}

void Simulation::finish_stage() {
  const Stage& plan = model().stages[stage_];
  serialize_stage_ = nullptr;
  hands_over_ = false;
  equations_.reset();
  {
    const Timings::Scope scope(timings_, Phase::output);
    stage_record().tips = tip_intensities(space(), state_, stage_);
  }
  if (const Dynamics* dynamics = plan.type->dynamics(); dynamics != nullptr && dynamics->has_large_displacement)
    stage_record().energy = block_energy(state_);
  // A stage may have been shortened to end at the checkpoint.
  if (!state_is_written_) results_.add_output(stage_, state_.time, FieldSampler(space(), state_, stage_));
  state_is_written_ = true;
  if (plan.reset_displacement) state_.datums[stage_] = state_.unknowns[Field::displacement];
  const StageRecord& done = record_.stages.back();
  std::string words =
      fmt::format("  steps: {}, Newton iterations: {}", done.effort.steps, done.effort.newton_iterations);
  for (const Substance substance : model().substances()) {
    if (!is_still(model(), plan, done.balances[substance], substance))
      words +=
          fmt::format(", {} balance error: {:.1e}", substance_infos[substance].name, done.balances[substance].error());
  }
  if (!std::isnan(done.least.factor()))
    words += fmt::format(", {}safety factor: {:.3f}", plan.type->duration() > 0 ? "least " : "", done.least.factor());
  progress_.say(words);
}

void Simulation::build_ground(std::shared_ptr<const GrownModel> grown) {
  if (ground_ && ground_->serves(stage_)) return;
  const Timings::Scope scope(timings_, Phase::cover);
  auto ground = grown ? std::make_shared<StandingGround>(std::move(grown), stage_)
                      : std::make_shared<StandingGround>(whole_, stage_);
  if (ground_) {
    state_ = state_.moved(space(), ground->space());
    if (std::ranges::count(standing().regions, stage_) > 0)
      state_.placings[stage_] = state_.unknowns[Field::displacement];
  } else {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    state_ = State::initial(ground->space());
    state_.bars = cut_bars(whole_);
    state_.bar_forces.assign(model().bars.size(), unknown);
    for (StepTotals::Flows& flows : totals_.of.items) flows.inflow.assign(model().boundaries.size(), unknown);
    totals_.force.assign(model().boundaries.size(), {unknown, unknown, unknown});
  }
  ground_ = std::move(ground);
  show_ground();
}

void Simulation::show_ground() {
  if (shown_ground_ == ground_) return;
  if (ground_->grown()) record_.blocks = find_blocks(whole_.ranks(), ground_->whole().cover()).count;
  results_.follow_ground(ground_->whole(), space());
  shown_ground_ = ground_;
}

void Simulation::build_equations() {
  const Timings::Scope scope(timings_, Phase::assembly);
  equations_.reset();
  solved_ground_ = ground_;
  equations_ = std::make_unique<Equations>(space(), stage_terms(space(), stage_, state_), timings_);
  equations_->poll_with([this] { stop_if_asked(); });
}

void Simulation::grow(const std::vector<Sheet>& sheets, State* guess) {
  {
    const Timings::Scope scope(timings_, Phase::cover);
    auto ground = std::make_shared<StandingGround>(std::make_shared<GrownModel>(ground_->whole(), sheets), stage_);
    if (guess != nullptr) *guess = guess->recut(space(), ground->space());
    State before = std::exchange(state_, state_.recut(space(), ground->space()));
    if (!ungrown_) ungrown_.emplace(ground_, std::move(before));
    ground_ = std::move(ground);
  }
  build_equations();
}

void Simulation::take_back_growth() {
  if (!ungrown_) return;
  std::tie(ground_, state_) = std::move(*ungrown_);
  ungrown_.reset();
}

void Simulation::keep_growth() {
  ungrown_.reset();
  show_ground();
}

ValueReader::SeriesList Simulation::series() const {
  ValueReader::SeriesList series;
  const auto take = [&](const Action& action) {
    if (action.in_stage[stage_]) series.insert(series.end(), action.series.begin(), action.series.end());
  };
  std::ranges::for_each(model().conditions, take);
  std::ranges::for_each(model().sources, take);
  return series;
}

void Simulation::reject_step() {
  take_back_growth();
  if (solved_ground_ != ground_) build_equations();
  ++effort().rejected_steps;
  settled_effort_ = effort();
  fallback_.reset();
}

void Simulation::commit(const Unknowns& unknowns) {
  commit(equations_->stepping().time, [&](State& state) { return equations_->commit(unknowns, state); });
}

void Simulation::commit(const TimeStep& step, const std::function<StepTotals(State&)>& finish) {
  state_is_recorded_ = false;
  totals_ = finish(state_);
  keep_growth();
  for (const Substance substance : model().substances())
    record_.stages.back().balances[substance].add(step, totals_, substance);
  if (!model().mechanics) state_.highest_level = std::max(state_.highest_level, highest_level(space(), stage_, step));
  state_is_written_ = false;
}

void Simulation::record(bool is_output_time, const Assessment& assessment) {
  const Timings::Scope scope(timings_, Phase::output);
  const auto& reduction = assessment.reduction;
  const FieldSampler sampler(space(), state_, stage_,
                             reduction && reduction->mechanism ? &reduction->mechanism->movement : nullptr);
  ++effort().steps;
  record_.stages.back().bar_forces = state_.bar_forces;
  record_.stages.back().fracture_safety = fracture_safety(space(), state_);
  keep_least(assessment, sampler);
  results_.add_step(stage_, state_.time, sampler, totals_, effort(),
                    measure_figures(space(), state_, stage_, assessment, record_.stages.back().fracture_safety));
  if (is_output_time) results_.add_output(stage_, state_.time, sampler);
  state_is_written_ = is_output_time;
  state_is_recorded_ = true;
  settled_effort_ = effort();
  fallback_.reset();
  if (checkpoints_ != nullptr && checkpoints_->is_due(position())) write_checkpoint();
}

void Simulation::show_mode(ShownMode mode, bool is_last) {
  state_.mode = std::move(mode);
  if (is_last) {
    record(true);
  } else {
    results_.add_output(stage_, state_.time, FieldSampler(space(), state_, stage_));
  }
  state_.mode = {};
}

void Simulation::keep_least(const Assessment& assessment, const FieldSampler& sampler) {
  Assessment& least = record_.stages.back().least;
  const bool is_new_low =
      std::isnan(least.factor()) ? !std::isnan(assessment.factor()) : assessment.factor() < least.factor();
  if (is_new_low) results_.show_mechanism(stage_, state_.time, sampler);
  if (assessment.slip && (!least.slip || assessment.slip->factor < least.slip->factor)) least.slip = assessment.slip;
  if (!is_new_low || !assessment.reduction) return;
  least.reduction = assessment.reduction;
  if (least.reduction->mechanism) least.reduction->mechanism->movement = NodalValues();
}

void Simulation::warn(const std::string& words) {
  const std::string warning = fmt::format("{}: {}", model().stages[stage_].place.text(), words);
  if (std::ranges::count(record_.warnings, warning) > 0) return;
  record_.warnings.push_back(warning);
  warnings_.push_back(warning);
  progress_.clear();
  if (prints_warnings_ && whole_.ranks().is_root()) std::cerr << "warning: " << warning << '\n';
}

void Simulation::fail(const std::string& message) {
  take_back_growth();
  if (!state_is_written_) results_.add_output(stage_, state_.time, FieldSampler(space(), state_, stage_));
  throw SharedError(message + " The results so far are kept.", ExitStatus::no_convergence);
}

void Simulation::give_up(const std::string& cause, const std::string& remedy) {
  fail(fmt::format("no convergence in stage \"{}\" at time {}: {}. {}.", model().stages[stage_].name,
                   format_duration(state_.time), cause, remedy));
}

void Simulation::collapse(double load_share, NodalValues movement) {
  if (hands_over_) throw Collapsed();
  // The cracks that brought it down are part of the results.
  if (ungrown_) state_is_written_ = false;
  keep_growth();
  const Stage& plan = model().stages[stage_];
  const Mechanism mechanism = describe_mechanism(space(), standing(), std::move(movement));
  record_.stages.back().collapse = {load_share, static_cast<const Slide&>(mechanism)};
  results_.show_mechanism(stage_, state_.time, FieldSampler(space(), state_, stage_, &mechanism.movement));
  const std::optional<std::string> block = describe_block(space(), mechanism.fastest);
  const bool is_first_load = state_.time == plan.start;
  const std::string place = fmt::format("near {} in region \"{}\"", model().format_point(mechanism.fastest),
                                        model().regions[mechanism.region].name);
  const std::string slide =
      fmt::format("{:.3g} {} slide, {:.3g} m deep", mechanism.volume,
                  model().dimension() == 2 && !model().is_axisymmetric() ? "m2" : "m3", mechanism.depth);
  const std::string story =
      block ? fmt::format(
                  "Its joints do not hold {} {}; in all {}. Check the joints around it, support it, or leave it out",
                  *block, place, slide)
            : fmt::format("The displacement grows without bound {}, where {}. Check the strength and the loads, or {}",
                          place, slide,
                          is_first_load ? "find the factor with a `safety` stage in its place"
                                        : "follow the margin with `safety_every`");
  fail(fmt::format(
      "collapse in stage \"{}\" at time {}: the ground carries only {:.0f} % of the load that the {} adds. {}.",
      plan.name, format_duration(state_.time), std::floor(100 * load_share), is_first_load ? "stage" : "next step",
      story));
}

}  // namespace talus
