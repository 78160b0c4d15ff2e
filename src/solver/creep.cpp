#include "solver/creep.hpp"

#include "solver/path_corrector.hpp"

namespace talus {
namespace {

constexpr int most_steps = 150;
constexpr int most_iterations = 16;
/// Of the dashpots, as in Contacts::layer_stiffness.
constexpr double first_stiffness = 1e-2;
constexpr double least_stiffness = 1e-10;
constexpr double most_stiffness = 1e3;

/// Whether a step's slip is beyond what any gap could take up. A size of 20 is about the elastic displacement of the
/// whole model, under the stress of the joints that slip; that of a small block is next to none.
bool is_far(const PlasticFlow& flow) {
  return flow.size() > 1e4 || flow.size() * std::sqrt(flow.energy / flow.whole_energy) > 20;
}

}  // namespace

Creep::Outcome Creep::follow(Unknowns& unknowns, double tolerance) {
  const std::vector<Field>& fields = newton_.fields();
  if (newton_.solve(unknowns, tolerance, 0)) return Outcome::rests;
  double stiffness = first_stiffness;
  double last_drag = 0;
  bool has_failed = false;
  for (int step = 0; step < most_steps && stiffness <= most_stiffness; ++step) {
    const Unknowns start = unknowns;
    equations_.yielding().viscosity = stiffness / (1 + stiffness);
    if (!newton_.resume(unknowns, most_iterations, 0.1)) {
      unknowns = start;
      stiffness *= 10;
      has_failed = true;
      continue;
    }
    const int iterations = newton_.iterations();
    const PlasticFlow flow = equations_.plastic_flow(unknowns, fields, false);
    const double drag = stiffness * flow.relief;
    equations_.settle(unknowns, fields);
    equations_.yielding().viscosity = 0;
    if (newton_.resume(unknowns, 0)) return Outcome::rests;
    if (is_far(flow) && last_drag > 0 && drag > 0.95 * last_drag) {
      drag_ = drag;
      mechanism_ = moved(unknowns, -1, start)[Field::displacement];
      return Outcome::runs_away;
    }
    // Less viscosity lets loose blocks fly far past their next contact, so it is only for a drag that lingers.
    const bool lingers = drag > 0.2 * last_drag;
    const double easing = !lingers ? 1 : has_failed ? 3 : iterations <= 3 ? 30 : 10;
    stiffness = std::max(stiffness / easing, least_stiffness);
    last_drag = drag;
    has_failed = false;
  }
  equations_.yielding().viscosity = 0;
  return Outcome::lost;
}

bool Bracket::add(double parameter, Creep::Outcome outcome) {
  if (outcome == Creep::Outcome::rests) stands_ = parameter;
  if (outcome == Creep::Outcome::runs_away) runaways_.push_back({parameter, creep_.drag()});
  return outcome != Creep::Outcome::lost;
}

/// Just below where the drag of the last two runaways would vanish, and then just above; or else the middle.
double Bracket::next_trial(double width) const {
  const double middle = (stands_ + fails()) / 2;
  if (runaways_.size() < 2) return middle;
  const Runaway& last = runaways_.back();
  const Runaway& before = runaways_[runaways_.size() - 2];
  const double guess =
      measure_(std::lerp(measure_(last.parameter), measure_(before.parameter), last.drag / (last.drag - before.drag)));
  if (!(guess > stands_ - 0.2 * width && guess < last.parameter)) return middle;
  return guess - stands_ > 0.6 * width ? guess - 0.45 * width : stands_ + 0.9 * width;
}

bool Bracket::narrow(double width, const std::function<Creep::Outcome(double)>& trial) {
  while (fails() - stands_ > width) {
    const double parameter = next_trial(width);
    if (!add(parameter, trial(parameter))) return false;
  }
  return true;
}

}  // namespace talus
