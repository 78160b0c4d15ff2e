#include "physics/source_points.hpp"
#include "physics/terms.hpp"
#include "physics/wells.hpp"
#include "space/fracture_locator.hpp"
#include "space/locator.hpp"

namespace talus {
namespace {

class Sources : public Term {
 public:
  Sources(const Space& space, int stage) : space_(space) {
    for (const Source& source : space.model().sources) {
      if (source.in_stage[stage] && !acts_in_fractures(source))
        placed_.emplace_back(&source, source_points(space, source));
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& forcing) override {
    supplied_ = drawn_ = 0;
    for (const auto& [source, points] : placed_) {
      for (const auto& [element, at] : points) {
        const Shapes shapes = space_.basis_of(element).at(at.point);
        const Vec3 position = space_.position(at.point);
        if (source->water && space_.model().flow && space_.material_of(element).has_pore_water) {
          add_water(element, shapes, at.weight * source->water->rate(position, stepping.time), forcing);
        }
        if (source->force.empty() || !space_.model().mechanics) continue;
        Vec3 force;
        for (int axis = 0; axis < space_.dimension(); ++axis)
          force[axis] = at.weight * source->force[axis].at(position, stepping.time);
        add_force(shapes, space_.nodes(Field::displacement).of(element), space_.dimension(), force,
                  forcing.supply[Field::displacement]);
      }
    }
  }

  void add_exchange(const Iterate& /*iterate*/, Exchange& exchange) const override {
    exchange.supply(Substance::water, supplied_);
    exchange.supply(Substance::water, -drawn_);
  }

 private:
  void add_water(int element, const Shapes& shapes, double rate, Forcing& forcing) {
    (rate > 0 ? supplied_ : drawn_) += std::abs(rate);
    const auto nodes = space_.nodes(Field::pressure).of(element);
    for (std::size_t corner = 0; corner < nodes.size(); ++corner)
      forcing.supply[Field::pressure][nodes[corner]] += shapes.linear[corner] * rate;
  }

  const Space& space_;
  std::vector<std::pair<const Source*, std::vector<SourcePoint>>> placed_;
  double supplied_ = 0;
  double drawn_ = 0;
};

}  // namespace

std::vector<SourcePoint> source_points(const Space& space, const Source& source) {
  if (!source.well.empty()) return perforations(space, source);
  std::vector<SourcePoint> points;
  if (source.fracture >= 0) {
    const FracturePlace place = locate_on_fracture(space, source.fracture, {source.at.value_or(Vec3{})})[0];
    if (!place.found)
      throw SharedError(
          InputError(source.place, "no part of its fracture lies in the ground", "Check the fracture's coordinates"));
    if (source.at && place.crack >= 0) points.push_back({place.crack, {place.point, 1}});
    return points;
  }
  if (source.at) {
    const Location location = locate(space, {{*source.at, surface_slack}})[0];
    if (!location.found) {
      throw SharedError(InputError(source.place, space.model().format_point(*source.at) + " lies outside the model",
                                   "Move the source into the ground or onto its surface"));
    }
    // A sliver's own nodes would fly off under a point load.
    if (location.element >= 0)
      points.push_back({space.sound_element(location.element), {*source.at - space.painting().origin(), 1}});
    return points;
  }
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    if (space.cover().elements[element].region != source.region) continue;
    for (const WeightedPoint& at : space.rule_of(element)) points.push_back({element, at});
  }
  return points;
}

Opening opening_of(const Source& source, const Vec3& position, const TimeStep& step) {
  return {nullptr, source.temperature ? std::optional(source.temperature->mean(position, step)) : std::nullopt,
          source.concentration ? source.concentration->mean(position, step) : 0};
}

TermPointer sources(const Space& space, int stage) { return std::make_unique<Sources>(space, stage); }

}  // namespace talus
