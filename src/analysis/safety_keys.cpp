#include "analysis/safety_keys.hpp"

#include "boundary/body_names.hpp"

#include <fmt/format.h>

#include "model/sections.hpp"

namespace talus {
namespace {

constexpr std::array method_names{"bishop", "janbu", "spencer", "morgenstern_price"};

void declare_seismic(Keys& keys, Vec3& seismic) {
  keys.table("seismic", "Pseudo-static: adds these shares of the ground's weight as a force", [&seismic](Keys& own) {
    for (int axis = 0; axis < 3; ++axis)
      own.quantity(std::string(1, "xyz"[axis]), seismic[axis], units::one, "Along this axis").at_least(-2).at_most(2);
  });
}

void check_common(const Entry& table, const Case& model, bool can_fail) {
  if (!can_fail) table.fail("no ground has a `strength`, so nothing can fail", "Give one to a material");
  const Entry* seismic = table.find("seismic");
  if (seismic == nullptr) return;
  if (model.dimension() == 2 && seismic->find("z") != nullptr)
    seismic->find("z")->fail("a 2D model has no z", "Use y, which points up");
  if (model.surroundings.gravity == 0) seismic->fail("without gravity the ground has no weight", "Remove it");
}

}  // namespace

void ReductionKeys::declare(Keys& keys) {
  keys.quantity("tolerance", plan_.tolerance, units::one, "On the factor").at_least(1e-4).at_most(0.2);
  declare_seismic(keys, plan_.seismic);
  keys.quantity("min_depth", plan_.min_depth, units::metre,
                "Shallower ground keeps its strength, so that a deep slip shows")
      .at_least(0);
  keys.custom("regions", names_form(), "The only regions whose strength is reduced", [](const Entry&) {})
      .fallback("all");
}

void ReductionKeys::resolve(const Entry& table, const Case& model) {
  if (!model.mechanics)
    table.fail("strength reduction needs mechanics", "Add it to model.physics, or use `limit_equilibrium` alone");
  check_common(table, model, model.can_fail());
  const Entry* regions = table.find("regions");
  for (const Entry& name : regions != nullptr ? regions->one_or_many() : std::vector<Entry>()) {
    const int region = plan_.regions.emplace_back(name.index_among(names_of(model.regions), "region"));
    if (model.regions[region].is_void() || (!model.material_of(region).strength.exists() && !model.has_contact()))
      name.fail("this region has no `strength` to reduce", "Name another");
  }
  if (regions != nullptr && plan_.regions.empty()) regions->fail("the list is empty", "Name a region, or remove it");
}

void SliceKeys::declare_surface(Keys& keys) {
  keys.custom("center", forms::point(), "Of a circle", [this](const Entry& entry) { circle_.centre = entry.point(2); });
  keys.quantity("radius", circle_.radius, units::metre, "Of that circle").above(0).fallback("");
  keys.custom("polyline", forms::points(), "In place of a circle. It may reach past the ground",
              [this](const Entry& entry) {
                std::vector<Vec3>& corners = plan_.polyline = read_polyline(entry);
                if (corners.front()[0] > corners.back()[0]) std::ranges::reverse(corners);
                if (std::ranges::adjacent_find(corners, [](const Vec3& a, const Vec3& b) { return a[0] >= b[0]; }) !=
                    corners.end())
                  entry.fail("a part of it is upright or overhangs", "List points whose x only rises, or only falls");
              });
  keys.exclusive({"center", "polyline"}, true);
  keys.exclusive({"radius", "polyline"}, true);
  keys.check([this](const Entry& table) {
    surface_place_ = table.place;
    if (plan_.polyline.empty()) plan_.circle = circle_;
  });
}

void SliceKeys::declare(Keys& keys) {
  keys.word_among("method", {method_names.begin(), method_names.end()},
                  "Bishop's and Janbu's are simplified and uncorrected; Morgenstern and Price's takes a half-sine",
                  [this](int index) { plan_.method = static_cast<SliceMethod>(index); })
      .fallback(method_names[0]);
  keys.table("surface", "The slip surface", [this](Keys& own) { declare_surface(own); }).fallback("the worst circle");
  keys.integer("slices", plan_.slices, "At least this many").at_least(4).at_most(100000);
  declare_seismic(keys, plan_.seismic);
  keys.quantity("min_depth", plan_.min_depth, units::metre, "Searches pass over shallower slips").at_least(0);
  keys.custom("between", {"[from, to]", forms::point().schema},
              "Searches keep to this range of x, such as one face of a dam", [this](const Entry& entry) {
                const Vec3 range = entry.point(2);
                plan_.between = {std::min(range[0], range[1]), std::max(range[0], range[1])};
              });
  keys.flag("optimise", plan_.optimise, "Then bends the surface, as a polyline, to a lower factor");
}

void SliceKeys::resolve(const Entry& table, const Case& model) {
  if (model.dimension() == 3 || model.is_axisymmetric())
    table.fail("slices need a plane section", "Use a `safety` stage, which works in any model");
  check_common(table, model, model.has_strength());
  if (plan_.method == SliceMethod::bishop && (!plan_.polyline.empty() || plan_.optimise))
    table.fail("Bishop's method is for circles", "Set `method` to spencer, morgenstern_price or janbu");
  for (const char* key : {"min_depth", "between"}) {
    if (table.find("surface") != nullptr && table.find(key) != nullptr && !plan_.optimise)
      table.find(key)->fail("with a given surface nothing is searched", "Remove it");
  }
  for (const Region& region : model.regions) {
    if (model.mechanics || region.is_void() || model.materials[region.material].base_density > 0) continue;
    table.fail(fmt::format("slices need the weight of material \"{}\"", model.materials[region.material].name),
               "Give it a `density`, `unit_weight` or `dry_density`");
  }
}

void SliceKeys::examine(const Space& space, int stage) const {
  if (const char* flaw = LimitEquilibrium(space, stage, plan_).flaw()) {
    throw SharedError(InputError(surface_place_, flaw,
                                 "Lead it from the surface through ground that has a strength, and out again; a "
                                 "circle's centre must lie above both ends"));
  }
}

const char* SliceKeys::method_name() const { return method_names[static_cast<int>(plan_.method)]; }

Reduction reduce_strength(Simulation& simulation, StrengthReduction& reduction, const TimeStep& step) {
  std::optional<Reduction> found = reduction.run(simulation.state(), step);
  if (!found) {
    simulation.give_up(
        "the displacement does not converge in the strength reduction",
        "Look for a load that no strength can carry, such as a pull or a pore pressure that lifts the ground");
  }
  if (!found->mechanism)
    simulation.warn(fmt::format(
        "the ground still stands with its strength divided by {}, which is given as the factor.", found->factor));
  if (found->mechanism && found->factor == 0) {
    simulation.warn(fmt::format("no strength holds {} near {}, so the factor is 0.",
                                describe_block(simulation.space(), found->mechanism->fastest).value_or("the ground"),
                                simulation.model().format_point(found->mechanism->fastest)));
  }
  return std::move(*found);
}

std::optional<Slip> balance_slip(Simulation& simulation, const LimitEquilibrium& slices, const TimeStep& step) {
  const Timings::Scope scope(simulation.timings(), Phase::solve);
  if (!simulation.model().fractures.empty())
    simulation.warn("slices take the strength of the ground alone, not of its joints. A `safety` stage takes both.");
  std::optional<Slip> found = slices.run(simulation.state(), step);
  if (!found)
    simulation.warn("the slices have no factor: nothing drives them, or they balance only with a base that lifts off.");
  return found;
}

}  // namespace talus
