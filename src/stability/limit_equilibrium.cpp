#include "stability/limit_equilibrium.hpp"

#include "stability/slip_search.hpp"

namespace talus {
namespace {

std::optional<SlipSurface> given_surface(const SlicePlan& plan, const Section& section) {
  const Vec3& origin = section.painting().origin();
  if (plan.circle) return SlipSurface::of({plan.circle->centre - origin, plan.circle->radius}).within(section);
  if (plan.polyline.empty()) return {};
  SlipSurface surface{plan.polyline};
  for (Vec3& corner : surface.corners) corner -= origin;
  return surface.within(section);
}

Slide slide_on(const std::vector<Section::Base>& bases) {
  Slide slide;
  for (const Section::Base& base : bases) {
    const double depth = base.area() / (base.to[0] - base.from[0]);
    slide.volume += base.area();
    slide.depth = std::max(slide.depth, depth);
    slide.centre += base.area() * (base.middle() + Vec3{0, depth / 2});
  }
  slide.centre = slide.centre / slide.volume;
  return slide;
}

std::optional<Vec3> centre_of(const SlipSurface& surface) {
  return surface.circle ? std::optional(surface.circle->centre) : std::nullopt;
}

}  // namespace

LimitEquilibrium::LimitEquilibrium(const Space& space, int stage, const SlicePlan& plan)
    : space_(space), stage_(stage), plan_(plan), section_(stage_section(space, stage)) {}

const char* LimitEquilibrium::flaw() const {
  const auto surface = given_surface(plan_, section_);
  if (!surface) return nullptr;
  return section_.flaw_of(surface->corners.empty() ? std::vector<Section::Base>()
                                                   : section_.trace(surface->divided(plan_.slices)));
}

std::optional<Slip> LimitEquilibrium::run(const State& state, const TimeStep& step) const {
  const Slicer slicer(space_, section_, {state, stage_, step, plan_.seismic});
  const FactorOf factor_of = [&](const SlipSurface& trial, int slices) {
    if (space_.position(trial.corners.front())[0] < plan_.between[0] ||
        space_.position(trial.corners.back())[0] > plan_.between[1])
      return HUGE_VAL;
    const std::vector<Section::Base> bases = section_.trace(trial.divided(slices));
    if (section_.flaw_of(bases) != nullptr || slide_on(bases).depth < plan_.min_depth) return HUGE_VAL;
    // One that leaves the ground on its way is another surface, with other ends.
    if (bases.back().to[0] - bases.front().from[0] < 0.999 * (trial.corners.back()[0] - trial.corners.front()[0]))
      return HUGE_VAL;
    const auto balance = balance_slices(slicer.slices_on(bases), plan_.method, centre_of(trial));
    return balance ? balance->factor : HUGE_VAL;
  };
  std::optional<SlipSurface> surface = given_surface(plan_, section_);
  if (!surface)
    surface = worst_circle(
        section_, factor_of, plan_.slices,
        {plan_.between[0] - space_.painting().origin()[0], plan_.between[1] - space_.painting().origin()[0]});
  if (!surface) return {};
  if (plan_.optimise) surface = worst_polyline(section_, factor_of, *surface, plan_.slices);
  const std::vector<Section::Base> bases = section_.trace(surface->divided(plan_.slices));
  if (section_.flaw_of(bases) != nullptr) return {};
  const auto balance = balance_slices(slicer.slices_on(bases), plan_.method, centre_of(*surface));
  if (!balance) return {};
  Slip slip{
      slide_on(bases), state.time, balance->factor, {}, surface->circle ? surface->divided(48) : surface->corners, {}};
  if (plan_.method == SliceMethod::spencer || plan_.method == SliceMethod::morgenstern_price)
    slip.interslice_ratio = balance->interslice_ratio;
  slip.centre = space_.position(slip.centre);
  for (Vec3& corner : slip.polyline) corner = space_.position(corner);
  if (surface->circle) slip.circle = Circle{space_.position(surface->circle->centre), surface->circle->radius};
  return slip;
}

}  // namespace talus
