#include "stability/slicer.hpp"

#include "boundary/stage_conditions.hpp"
#include "model/material_lattice.hpp"

namespace talus {
namespace {

using Effects = BoundaryCondition::Effects;

double height_over(const Slice& slice, const Vec3& point) {
  return cross(slice.to - slice.from, point - slice.from)[2] / (slice.to[0] - slice.from[0]);
}

/// Narrows the shares of a segment to where a function that is linear along it is not negative.
void keep_positive(double first, double last, std::array<double, 2>& shares) {
  if (first < 0 && last < 0) shares[1] = -1;
  if (first < 0 && last >= 0) shares[0] = std::max(shares[0], first / (first - last));
  if (first >= 0 && last < 0) shares[1] = std::min(shares[1], first / (first - last));
}

std::vector<Slice>::iterator first_reaching(std::vector<Slice>& slices, double x) {
  return std::ranges::upper_bound(slices, x, {}, [](const Slice& slice) { return slice.to[0]; });
}

}  // namespace

Section stage_section(const Space& space, int stage) {
  const StageConditions conditions(space, stage);
  std::array<double, 3> held{};
  for (const SurfaceFace& face : space.cover().surface) {
    if (!conditions.affects(face, &Effects::holds)) continue;
    held[face.boundaries[Boundary::left] ? 0 : face.boundaries[Boundary::right] ? 1 : 2] = 1;
  }
  space.ranks().sum(held);
  const bool has_supports = std::ranges::max(held) > 0;
  return {space.painting(),
          space.model().stages[stage].standing,
          {has_supports && held[0] == 0, has_supports && held[1] == 0}};
}

Slicer::Slicer(const Space& space, const Section& section, const Moment& moment)
    : space_(space),
      model_(space.model()),
      section_(section),
      moment_(moment),
      reader_(space, moment.state, section, model_.stages[moment.stage].standing) {
  gather_surface_loads();
  for (const Source& source : model_.sources) {
    if (source.in_stage[moment.stage] && !source.force.empty()) forces_.push_back(&source);
  }
}

void Slicer::gather_surface_loads() {
  const StageConditions conditions(space_, moment_.stage);
  space_.ranks().together([&] {
    highest_level_ =
        std::max(moment_.state.highest_level, conditions.highest_level(moment_.step)) - space_.painting().origin()[1];
    for (const SurfaceFace& face : space_.cover().surface) {
      if (!conditions.affects(face, &Effects::loads) || conditions.affects(face, &Effects::holds)) continue;
      const std::vector<WeightedPoint> rule = space_.rule_of(face, 2);
      const Vec3 first = conditions.traction(face, rule[0].point, moment_.step);
      const Vec3 second = conditions.traction(face, rule[1].point, moment_.step);
      if (first == Vec3{} && second == Vec3{}) continue;
      // An upright face is moved into the slice that it belongs to.
      const Vec3 inward{-100 * space_.painting().clearance() * face.normal[0], 0};
      const Vec3 beyond = (std::numbers::sqrt3 - 1) / 2 * (second - first);
      LoadedFace& loaded = faces_.emplace_back(
          LoadedFace{{face.facet[0] + inward, face.facet[1] + inward}, {first - beyond, second + beyond}});
      if (loaded.ends[1] < loaded.ends[0])
        loaded = {{loaded.ends[1], loaded.ends[0]}, {loaded.tractions[1], loaded.tractions[0]}};
    }
  });
  faces_ = space_.ranks().gather(faces_);
  std::ranges::sort(faces_, {}, [](const LoadedFace& face) { return face.ends[0].components; });
  space_.ranks().broadcast(faces_);
}

std::vector<Slice> Slicer::slices_on(const std::vector<Section::Base>& bases) const {
  std::vector<GroundReader::Query> queries;
  queries.reserve(bases.size());
  for (const Section::Base& base : bases) queries.push_back({base.middle(), base.region});
  const std::vector<GroundReader::Reading> readings = reader_.read(queries);
  std::vector<Slice> slices;
  slices.reserve(bases.size());
  try {
    for (std::size_t i = 0; i < bases.size(); ++i)
      add_weight(bases[i], slices.emplace_back(slice_on(bases[i], readings[i])));
  } catch (const InputError& error) {
    throw SharedError(error);
  }
  add_surface_loads(slices);
  add_point_forces(slices);
  add_bars(slices);
  return slices;
}

Slice Slicer::slice_on(const Section::Base& base, const GroundReader::Reading& reading) const {
  Coulomb mean;
  visit_material(model_, base.region, space_.position(base.middle()), [&](double share, const Material& material) {
    const Coulomb own = material.strength.at(reading.plastic_strain,
                                             {.is_wet = base.middle()[1] < highest_level_,
                                              .cohesion = material.leaching.strength_at(reading.concentration)});
    mean.cohesion += share * own.cohesion;
    mean.tan_friction += share * own.tan_friction;
  });
  const double bond = (mean.cohesion - reading.pore_stress * mean.tan_friction) * norm(base.to - base.from);
  return {base.from, base.to, bond, mean.tan_friction};
}

Vec3 Slicer::force_of(const Source& source, const Vec3& point) const {
  return {source.force[0].at(space_.position(point), moment_.step),
          source.force[1].at(space_.position(point), moment_.step)};
}

void Slicer::add_weight(const Section::Base& base, Slice& slice) const {
  const Vec3 foot = base.middle();
  const double width = base.to[0] - base.from[0];
  const Vec3 per_mass = model_.surroundings.gravity * (moment_.seismic - Vec3::axis(1));
  for (const Section::Layer& layer : base.strip->layers) {
    const double bottom = std::max(layer.bottom.at(foot[0]), foot[1]);
    const double top = layer.top.at(foot[0]);
    if (top <= bottom) continue;
    const int parts = parts_for_weight(model_, layer.region, top - bottom);
    for (int part = 0; part < parts; ++part) {
      const Vec3 centre{foot[0], std::lerp(bottom, top, (part + 0.5) / parts)};
      Vec3 per_volume;
      visit_material(model_, layer.region, space_.position(centre), [&](double share, const Material& material) {
        per_volume += share * (material.base_density + material.pore_water_density) * per_mass;
      });
      for (const Source* source : forces_) {
        if (source->region == layer.region) per_volume += force_of(*source, centre);
      }
      slice.add_load(width * (top - bottom) / parts * per_volume, centre);
    }
  }
  if (const auto [mass, moment] = reader_.dryness_above(foot); mass > 0)
    slice.add_load(-width * mass * per_mass, {foot[0], section_.height_at(foot[0]) - moment / mass});
}

void Slicer::add_surface_loads(std::vector<Slice>& slices) const {
  for (const auto& [ends, tractions] : faces_) {
    if (ends[1][0] < slices.front().from[0]) continue;
    if (ends[0][0] > slices.back().to[0]) return;
    for (auto slice = first_reaching(slices, ends[0][0]); slice != slices.end() && slice->from[0] <= ends[1][0];
         ++slice) {
      std::array<double, 2> shares{0, 1};
      keep_positive(ends[0][0] - slice->from[0], ends[1][0] - slice->from[0], shares);
      keep_positive(slice->to[0] - ends[0][0], slice->to[0] - ends[1][0], shares);
      keep_positive(height_over(*slice, ends[0]), height_over(*slice, ends[1]), shares);
      if (shares[1] <= shares[0]) continue;
      for (const double gauss : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3}) {
        const double share = std::lerp(shares[0], shares[1], gauss);
        slice->add_load((shares[1] - shares[0]) * norm(ends[1] - ends[0]) / 2 *
                            (tractions[0] + share * (tractions[1] - tractions[0])),
                        ends[0] + share * (ends[1] - ends[0]));
      }
    }
  }
}

void Slicer::add_point_forces(std::vector<Slice>& slices) const {
  for (const Source* source : forces_) {
    if (!source->at) continue;
    const Vec3 point = *source->at - space_.painting().origin();
    const auto slice = first_reaching(slices, point[0]);
    if (slice != slices.end() && point[0] >= slice->from[0] && height_over(*slice, point) >= 0)
      slice->add_load(force_of(*source, point), point);
  }
}

/// A bar pulls towards the part of it that stays behind.
void Slicer::add_bars(std::vector<Slice>& slices) const {
  for (std::size_t index = 0; index < model_.bars.size(); ++index) {
    const Reinforcement& bar = model_.bars[index];
    for (std::size_t end = 1; model_.stages[moment_.stage].standing.bars[index] && end < bar.polyline.size(); ++end) {
      const Vec3 start = bar.polyline[end - 1] - space_.painting().origin();
      const Vec3 along = bar.polyline[end] - bar.polyline[end - 1];
      bool was_left = cross(along, slices.front().from - start)[2] > 0;
      for (Slice& slice : slices) {
        const bool is_left = cross(along, slice.to - start)[2] > 0;
        if (std::exchange(was_left, is_left) == is_left) continue;
        const double first = height_over(slice, start);
        const double last = height_over(slice, start + along);
        if ((first > 0) == (last > 0)) continue;
        slice.add_load((first > 0 ? 1 : -1) * bar.capacity / bar.spacing / norm(along) * along,
                       start + first / (first - last) * along);
      }
    }
  }
}

}  // namespace talus
