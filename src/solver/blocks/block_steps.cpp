#include "solver/blocks/block_steps.hpp"

#include <fmt/format.h>

#include <numeric>

#include "physics/inertia.hpp"
#include "solver/blocks/block_books.hpp"
#include "solver/blocks/joint_handover.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

constexpr int most_searches = 8;
constexpr int iterations_by_state = 7;
constexpr int most_iterations = 50;
/// A frame that is this far off (radians) stretches its block by half the square.
constexpr double frame_tolerance = 3e-4;
/// The rule has no solution for a turn of 1 in a step. From this one on, stress acts as the block lies at the end.
constexpr double fastest_turn = 0.3;
/// Of the forces out of balance, where the ground yields.
constexpr double balance_tolerance = 1e-6;

/// Of the contact forces on a block: while their states are tried, and once their laws have been taken from inside.
constexpr double tolerance_by_state = 1e-5;
constexpr double tolerance_inside = 1e-3;

/// By how much a contact may miss its law, in tolerances of the walls. Friction may have several solutions, among which
/// a few points wander for ever; so this grows in the end.
double slack_at(int iteration) {
  constexpr int exact_iterations = 24;
  return iteration < exact_iterations ? 0 : std::min(1e-6 * std::pow(3, iteration - exact_iterations), 2e-3);
}

/// The smaller of two numbers of one sign, or else 0.
double lesser(double first, double second) {
  return first * second <= 0 ? 0 : std::abs(first) < std::abs(second) ? first : second;
}

}  // namespace

BlockSteps::BlockSteps(Equations& equations, BlockSeepage* seepage, int stage, const State& state, double draining_gap,
                       Effort& effort)
    : equations_(equations),
      seepage_(seepage),
      space_(equations.space()),
      stage_(stage),
      dynamics_(*space_.model().stages[stage].type->dynamics()),
      effort_(effort),
      mass_(mass_matrix(space_, dynamics_, state)),
      blocks_(space_, stage, mass_),
      walls_(space_, blocks_),
      loads_(walls_, blocks_, stage, draining_gap),
      matrix_(space_) {}

NodalValues BlockSteps::times_mass(const NodalValues& vectors) const {
  NodalValues forces(vectors.size());
  mass_.multiply_add(vectors.data(), forces.data());
  space_.nodes(displacement).halo().accumulate(forces, space_.dimension());
  return forces;
}

double BlockSteps::product(const NodalValues& forces, const NodalValues& vectors) const {
  const auto owned = forces.begin() + std::ptrdiff_t{space_.dimension()} * space_.nodes(displacement).owned();
  return space_.ranks().sum(std::inner_product(forces.begin(), owned, vectors.begin(), 0.0));
}

void BlockSteps::set_going(State& state) const {
  BlockMemory memory = state.blocks.memory ? *state.blocks.memory : BlockMemory();
  if (!state.blocks.memory) {
    const std::vector<Frame> frames = blocks_.fit(state.unknowns[displacement], std::vector<Frame>(blocks_.count()));
    memory.block_of = blocks_.block_of();
    std::ranges::transform(frames, std::back_inserter(memory.rotations), &Frame::rotation);
    memory.was_free.resize(frames.size());
    memory.deformation = blocks_.deformation(state.unknowns[displacement], frames);
    memory.velocity = state.motion.velocity;
    memory.grips = grips_of_joints(walls_, state);
    // The motion that the blocks bring along counts as work done on them.
    memory.work_in = product(times_mass(memory.velocity), memory.velocity) / 2;
    memory.energy.amounts[BlockEnergy::work] = memory.energy.amounts[BlockEnergy::kinetic] = memory.work_in;
    state.motion.acceleration = space_.zeros(displacement);
  }
  for (int block = 0; block < blocks_.count(); ++block) {
    if (blocks_.is_held(block) && memory.was_free[block] != 0)
      throw SharedError(InputError(space_.model().stages[stage_].place,
                                   fmt::format("a support would take hold of {}, which has been free", describe(block)),
                                   "Let it act in the earlier stages too, or not in this one"));
    memory.was_free[block] = blocks_.is_held(block) ? 0 : 1;
  }
  state.blocks.memory = std::make_shared<const BlockMemory>(std::move(memory));
}

void BlockSteps::begin_step(const State& state, const TimeStep& step) {
  before_ = state.blocks.memory;
  length_ = step.length();
  interval_ = before_->half_step + length_ / 2;
  start_ = &state.unknowns[displacement];
  end_ = plus(*start_, length_, before_->velocity);
  start_frames_.assign(blocks_.count(), {});
  for (int block = 0; block < blocks_.count(); ++block) start_frames_[block].rotation = before_->rotations[block];
  end_frames_ = start_frames_ = blocks_.fit(*start_, start_frames_);
  follow_frames();
  kinematics_ = {};
  was_inside_ = false;
  slack_ = 0;
  // With no weight, the ground's equations store no water.
  const TimeStep dry{step.start, step.end};
  seen_ = state;
  seen_.unknowns[displacement] = before_->deformation;
  equations_.begin_step(seen_, {dry, 0, &kinematics_});
  loads_.begin_step(state, unknowns_, step, start_frames_);
  unknowns_[displacement] = before_->deformation;
  if (stiffness_ == nullptr) stiffness_ = &equations_.tangent(unknowns_, {displacement}).elastic_stiffness();

  const Timings::Scope scope(equations_.timings(), Phase::assembly);
  const Meetings meetings = find_meetings(walls_, path(), before_->grips, loads_.wet_points(), loads_.water_reach());
  touches_.emplace(walls_, start_frames_);
  loads_.add_water(meetings.wet, *touches_);
  touches_->add(meetings.solid);
  // The shaking may jump between two stages.
  Vec3 base;
  space_.ranks().together([&] {
    const Vec3 centre = space_.model().bounds.centre();
    base = before_->half_step * before_->base_acceleration + length_ / 2 * dynamics_.shaking.at(centre, step.start);
    base_at_end_ = dynamics_.shaking.at(centre, step.end);
  });
  NodalValues shaken = space_.zeros(displacement);
  for (int node = 0; node < space_.nodes(displacement).local(); ++node)
    add_at(shaken, node, space_.dimension(), base / interval_);
  applied_ = plus(plus(touches_->water_forces(), 1, loads_.moved()), -1, times_mass(shaken));
}

/// Fits the frames to the step's end. Returns whether they were off.
bool BlockSteps::follow_frames() {
  const std::vector<Frame> fitted = blocks_.fit(end_, end_frames_);
  bool were_off = false;
  acting_frames_ = start_frames_;
  for (int block = 0; block < blocks_.count(); ++block) {
    were_off = were_off || angle_between(fitted[block].rotation, end_frames_[block].rotation) > frame_tolerance;
    if (angle_between(fitted[block].rotation, start_frames_[block].rotation) > fastest_turn)
      acting_frames_[block] = fitted[block];
  }
  end_frames_ = fitted;
  return were_off;
}

bool BlockSteps::solve(const State& state, const TimeStep& step) {
  unknowns_ = state.unknowns;
  if (seepage_ != nullptr && !seepage_->solve(state, step, unknowns_)) {
    diagnosis_ = seepage_->diagnosis();
    return false;
  }
  begin_step(state, step);
  for (int search = 1;; ++search) {
    if (!balance()) return false;
    const Timings::Scope scope(equations_.timings(), Phase::assembly);
    const std::vector<Frame> solved_in = end_frames_;
    const bool have_turned = follow_frames();
    const Meetings meetings = find_meetings(walls_, path(), before_->grips, {}, 0);
    const bool have_met = touches_->add(meetings.solid);
    if ((have_met || have_turned) && search < most_searches) continue;
    const auto intruder = static_cast<int>(space_.ranks().max(meetings.intruder));
    if (have_met || intruder >= 0) {
      diagnosis_ = intruder >= 0 ? describe(intruder) + " runs into another" : "the blocks go on meeting new faces";
      return false;
    }
    // The stress belongs to these.
    end_frames_ = solved_in;
    return true;
  }
}

void BlockSteps::find_forces() {
  const NodalValues movement = plus(end_, -1, *start_);
  unknowns_[displacement] = blocks_.deformation(end_, end_frames_);
  forces_.stress = plus(std::move(equations_.residual(unknowns_, {displacement})[displacement]), 1, loads_.unmoved());
  const Timings::Scope scope(equations_.timings(), Phase::assembly);
  NodalValues own = forces_.stress;
  if (dynamics_.of_stiffness != 0) {
    NodalValues damping(own.size());
    stiffness_->multiply_add(plus(unknowns_[displacement], -1, before_->deformation).data(), damping.data());
    space_.nodes(displacement).halo().accumulate(damping, space_.dimension());
    own = plus(std::move(own), dynamics_.of_stiffness / length_, damping);
  }
  own = blocks_.turned(own, acting_frames_);
  if (dynamics_.of_mass != 0) own = plus(std::move(own), dynamics_.of_mass / length_, times_mass(movement));
  touches_->move(movement);
  const NodalValues contact = touches_->contact_forces();
  own.resize(contact.size());
  forces_.resisting = plus(std::move(own), -1, contact);
  forces_.unbalance = plus(plus(forces_.resisting, -1, applied_), 1 / (length_ * interval_),
                           times_mass(plus(movement, -length_, before_->velocity)));
}

void BlockSteps::sum_ground() {
  const Tangent& tangent = equations_.tangent(unknowns_, {displacement});
  const Timings::Scope scope(equations_.timings(), Phase::assembly);
  const int width = space_.dimension();
  NodeMatrix& sum = matrix_.ground();
  sum.clear();
  const auto add = [&](double factor, bool turns) {
    return [&, factor, turns](int row, int column, const double* entries) {
      Tensor part;
      for (int i = 0; i < width * width; ++i) part[i / width][i % width] = factor * entries[i];
      const int block = blocks_.block_at(row);
      if (turns && !blocks_.is_held(block))
        part = acting_frames_[block].rotation * part * transpose(end_frames_[block].rotation);
      std::array<double, 9> turned{};
      add_block(part, width, turned.data());
      sum.add(row, column, turned.data());
    };
  };
  tangent.for_each_block(displacement, displacement, false, add(1, true));
  if (dynamics_.of_stiffness != 0) stiffness_->for_each_block(add(dynamics_.of_stiffness / length_, true));
  mass_.for_each_block(add((1 / interval_ + dynamics_.of_mass) / length_, false));
}

std::pair<double, int> BlockSteps::contact_error() const {
  std::vector<double> forces(blocks_.count());
  std::vector<double> errors(blocks_.count());
  touches_->measure(slack_, forces, errors);
  space_.ranks().sum(forces);
  space_.ranks().sum(errors);
  // Without gravity: what would move a block by next to nothing in the step.
  const double least = space_.model().surroundings.gravity + 1e-3 * walls_.tolerance() / (length_ * interval_);
  for (int block = 0; block < blocks_.count(); ++block) errors[block] /= forces[block] + least * blocks_.mass_of(block);
  const auto worst = std::ranges::max_element(errors);
  return {*worst, static_cast<int>(worst - errors.begin())};
}

void BlockSteps::go_inside() {
  const double square = length_ * interval_;
  std::vector<double> inertias(blocks_.count());
  for (int block = 0; block < blocks_.count(); ++block)
    inertias[block] = blocks_.mass_of(block) / std::pow(blocks_.size_of(block), space_.dimension() - 1) / square;
  touches_->go_inside(inertias, space_.model().surroundings.gravity * square + 1e-3 * walls_.tolerance());
}

/// Newton's method, in fixed frames and with the contacts that are known. It first tries the contacts' states, which
/// is quick when few of them change, and then goes on from inside their laws.
bool BlockSteps::balance() {
  const bool yields = space_.model().has_inelastic_ground();
  const Timings::Scope scope(equations_.timings(), Phase::solve);
  find_forces();
  double scale = 0;
  int worst = 0;
  for (int iteration = 0, since_break = 0; since_break < most_iterations; ++iteration, ++since_break) {
    if (iteration == 0 || yields) sum_ground();
    if (!matrix_.factorise(*touches_)) break;
    if (iteration == 0) scale = matrix_.size_of(applied_) + matrix_.size_of(forces_.unbalance);
    end_ = plus(std::move(end_), -1, matrix_.solve(forces_.unbalance));
    for (int* count :
         {&effort_.newton_iterations, &effort_.jacobians, &effort_.linear_solves, &effort_.linear_iterations})
      ++*count;
    find_forces();
    const double unbalance = matrix_.size_of(forces_.unbalance);
    if (!std::isfinite(unbalance)) break;
    slack_ = std::max(slack_, slack_at(since_break) * walls_.tolerance());
    double error = 0;
    std::tie(error, worst) = contact_error();
    if (error <= (was_inside_ ? tolerance_inside : tolerance_by_state) &&
        (!yields || unbalance <= balance_tolerance * scale)) {
      if (!touches_->break_bonds(slack_)) return true;
      since_break = 0;
    }
    if (since_break < iterations_by_state) {
      touches_->linearise();
    } else if (since_break == iterations_by_state) {
      was_inside_ = true;
      go_inside();
    } else {
      touches_->advance_inside();
    }
    find_forces();
  }
  diagnosis_ = fmt::format("the forces do not converge, worst on {}", describe(worst));
  return false;
}

std::string BlockSteps::describe(int block) const {
  return "the block from around " + space_.model().format_point(space_.position(blocks_.centre_of(block)));
}

/// The velocity at the end runs on from that at the middle only as far as two steps agree, or an impact would show a
/// rebound.
Motion BlockSteps::motion_at_end(const Motion& last, const NodalValues& velocity) const {
  Motion motion = last;
  for (std::size_t i = 0; i < velocity.size(); ++i) {
    const double now = motion.acceleration[i] = (velocity[i] - before_->velocity[i]) / interval_;
    motion.velocity[i] = velocity[i] + length_ / 2 * (before_->half_step > 0 ? lesser(now, last.acceleration[i]) : now);
  }
  return motion;
}

StepTotals BlockSteps::commit_ground(State& state, const Motion& motion) {
  const NodalValues& deformation = unknowns_[displacement];
  kinematics_ = {plus(space_.zeros(displacement), 1 / length_, plus(deformation, -1, before_->deformation)),
                 motion.acceleration};
  // The envelopes take the displacement as the deformation less this.
  state.motion.rest = plus(plus(motion.rest, -1, end_), 1, deformation);
  StepTotals totals = equations_.commit(unknowns_, state);
  if (seepage_ != nullptr) seepage_->commit(state, totals);
  state.unknowns[displacement] = end_;
  state.motion = motion;
  return totals;
}

StepTotals BlockSteps::commit(State& state) {
  const NodalValues movement = plus(end_, -1, *start_);
  BlockMemory memory = *before_;
  std::ranges::transform(end_frames_, memory.rotations.begin(), &Frame::rotation);
  memory.deformation = unknowns_[displacement];
  memory.velocity = plus(space_.zeros(displacement), 1 / length_, movement);
  memory.half_step = length_ / 2;
  memory.base_acceleration = base_at_end_;
  memory.grips = touches_->grips(end_frames_);
  const std::vector<Frame> fitted = blocks_.fit(end_, end_frames_);
  follow_joints(walls_, {{start_, &end_}, {&start_frames_, &fitted}}, memory, state.joints);

  const Motion motion = motion_at_end(state.motion, memory.velocity);
  const auto work_of = [&](const NodalValues& forces) {
    return StepWork::Halves{length_ * product(forces, before_->velocity), product(forces, movement)};
  };
  const StepWork work{interval_ / length_,
                      work_of(applied_),
                      work_of(forces_.resisting),
                      product(forces_.stress, plus(memory.deformation, -1, before_->deformation)),
                      touches_->work(plus(space_.zeros(displacement), length_, before_->velocity)),
                      product(times_mass(motion.velocity), motion.velocity) / 2};
  StepTotals totals = commit_ground(state, motion);
  keep_books(space_, state, before_->deformation, work, memory);
  state.blocks.memory = std::make_shared<const BlockMemory>(std::move(memory));
  return totals;
}

std::pair<double, Vec3> BlockSteps::greatest_held_turn(const State& state) const {
  const std::vector<Frame> frames = blocks_.fit_all(state.unknowns[displacement], std::vector<Frame>(blocks_.count()));
  std::pair<double, Vec3> greatest;
  for (int block = 0; block < blocks_.count(); ++block) {
    const double angle = angle_between(frames[block].rotation, Tensor::identity());
    if (blocks_.is_held(block) && angle > greatest.first) greatest = {angle, space_.position(blocks_.centre_of(block))};
  }
  return greatest;
}

}  // namespace talus
