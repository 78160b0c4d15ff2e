#include "output/probes.hpp"

#include <fmt/format.h>

#include "model/varying_material.hpp"
#include "space/fracture_locator.hpp"

namespace talus {
namespace {

/// At the point itself, where the element has them at its centroid. A key is missing where it does not vary.
void add_varying_keys(const Space& space, int element, const Vec3& position, FieldSample& sample) {
  const Case& model = space.model();
  const std::vector<std::string> names = varying_names(model);
  double* values = &sample[ResultField::first_varying];
  std::fill_n(values, names.size(), std::numeric_limits<double>::quiet_NaN());
  const VaryingMaterial* varying = find_varying(model, model.regions[space.cover().elements[element].region].material);
  if (varying == nullptr) return;
  for (const VaryingMaterial::Property& property : varying->properties())
    values[std::ranges::find(names, property.name) - names.begin()] = property.value(position);
}

}  // namespace

Probes::Probes(const Space& space) : space_(space) {
  const Case& model = space.model();
  const std::vector<bool> is_found = find_stations(space);
  for (std::size_t index = 0; index < is_found.size(); ++index) {
    if (is_found[index]) continue;
    const Probe& probe = model.probes[index];
    if (probe.fracture >= 0)
      throw SharedError(
          InputError(probe.place, "no part of its fracture lies in the ground", "Check the fracture's coordinates"));
    throw SharedError(InputError(
        probe.place, (probe.is_line() ? "the line" : model.format_point(probe.points[0])) + " lies outside the model",
        fmt::format("Move it into the ground or onto its surface; the model spans {} to {}",
                    model.format_point(model.bounds.low), model.format_point(model.bounds.high))));
  }
}

void Probes::place(const Space& standing) { find_stations(standing); }

std::vector<bool> Probes::find_stations(const Space& space) {
  const Case& model = space.model();
  std::vector<SoughtPoint> sought;
  for (const Probe& probe : model.probes) {
    if (probe.fracture >= 0) continue;
    // A line may pass through a hole or the air, and must not read the ground beside it there.
    for (const Vec3& point : probe.points) sought.push_back({point, surface_slack / 100});
    sought.back().slack = sought[sought.size() - probe.points.size()].slack = surface_slack;
  }
  const std::vector<Location> locations = locate(space, sought);
  auto location = locations.begin();
  std::vector<bool> is_found(model.probes.size());
  stations_.clear();
  for (int index = 0; index < std::ssize(model.probes); ++index) {
    const Probe& probe = model.probes[index];
    if (probe.fracture >= 0) {
      const std::vector<FracturePlace> places = locate_on_fracture(space, probe.fracture, probe.points);
      is_found[index] = places[0].found;
      for (int point = 0; point < std::ssize(places); ++point) {
        if (places[point].crack >= 0) stations_.push_back({index, point, places[point].crack, places[point].point});
      }
      continue;
    }
    for (int point = 0; point < std::ssize(probe.points); ++point, ++location) {
      if (location->found) is_found[index] = true;
      if (location->element >= 0)
        stations_.push_back({index, point, location->element, probe.points[point] - space.painting().origin()});
    }
  }
  return is_found;
}

std::vector<std::vector<FieldSample>> Probes::sample(const FieldSampler& sampler, bool of_lines) const {
  struct Reading {
    Station station;
    FieldSample sample;
  };
  const std::vector<Probe>& probes = space_.model().probes;
  std::vector<Reading> readings;
  space_.ranks().together([&] {
    for (const Station& station : stations_) {
      if (probes[station.probe].is_line() != of_lines) continue;
      const auto read = probes[station.probe].fracture >= 0 ? &FieldSampler::on_crack : &FieldSampler::at;
      readings.push_back({station, (sampler.*read)(station.element, {&station.point, 1})[0]});
      if (probes[station.probe].fracture < 0)
        add_varying_keys(sampler.space(), station.element, probes[station.probe].points[station.index],
                         readings.back().sample);
    }
  });

  std::vector<std::vector<FieldSample>> samples;
  samples.reserve(probes.size());
  for (const Probe& probe : probes)
    samples.emplace_back(probe.is_line() == of_lines ? probe.points.size() : 0, FieldSample::missing());
  for (const auto& [station, sample] : space_.ranks().gather(readings)) samples[station.probe][station.index] = sample;
  return samples;
}

}  // namespace talus
