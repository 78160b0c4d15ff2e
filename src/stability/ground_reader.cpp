#include "stability/ground_reader.hpp"

#include "model/material_lattice.hpp"
#include "space/stress_points.hpp"

namespace talus {
namespace {

/// Of the table of dryness, which is a smooth and small part of a slice's weight.
constexpr int columns = 160;
constexpr int depths = 120;

bool is_plain(const Space& space, const State& state) {
  const bool softens = std::ranges::any_of(space.model().materials, [](const Material& material) {
    return material.strength.softens() || material.leaching.exists();
  });
  const bool has_pressure =
      std::ranges::any_of(state.unknowns[Field::pressure], [](double value) { return value != 0; });
  return !space.ranks().any(softens || has_pressure || space.model().gas || space.model().initial.has_gas_pressure());
}

}  // namespace

GroundReader::GroundReader(const Space& space, const State& state, const Section& section, const Standing& standing)
    : space_(space), state_(state), section_(section), is_plain_(is_plain(space, state)) {
  if (is_plain_) return;
  std::vector<Box> boxes;
  boxes.reserve(space.cover().owned_elements);
  for (int element = 0; element < space.cover().owned_elements; ++element)
    boxes.push_back(Box::around(space.cover().simplex_of(element).corners()).grown(1e4 * space.painting().tolerance()));
  index_ = BoxIndex(boxes);
  const auto dries = [](const Material& material) {
    return material.pore_water_density > 0 && !material.retention.is_always_saturated();
  };
  if (std::ranges::any_of(space.model().materials, dries)) tabulate_dryness(standing);
}

GroundReader::Reading GroundReader::read_in(int element, const Vec3& point) const {
  const Material& material = space_.material_of(element);
  const Barycentric shapes = SimplexFrame(space_.cover().simplex_of(element)).coordinates(point);
  const auto value_of = [&](Field field) {
    double sum = 0;
    for (int corner = 0; corner < 3; ++corner)
      sum += shapes[corner] * state_.unknowns[field][space_.nodes(field).of(element)[corner]];
    return sum;
  };
  const double gas_pressure = value_of(Field::gas_pressure);
  const double excess = value_of(Field::pressure) - gas_pressure;
  const double saturation = material.retention.at(excess).saturation.value;
  Reading reading{material.biot * (gas_pressure + saturation * excess), saturation, 0, value_of(Field::concentration)};
  if (state_.points.empty()) return reading;
  for (const StressPoint& kept : state_.points_of(space_.sound_element(element), 2))
    reading.plastic_strain += kept.plastic_strain / 3;
  return reading;
}

std::vector<GroundReader::Reading> GroundReader::read(const std::vector<Query>& queries) const {
  std::vector<Reading> readings(queries.size());
  if (is_plain_) return readings;
  const Cover& cover = space_.cover();
  const auto holds = [&](int element, const Vec3& point) {
    if (std::ranges::min(SimplexFrame(cover.simplex_of(element)).coordinates(point)) < -1e-3) return false;
    const auto is_near = [&](const Simplex& piece) {
      return piece.distance(point) <= 1e4 * space_.painting().tolerance();
    };
    return cover.elements[element].is_whole() || std::ranges::any_of(cover.elements[element].pieces, is_near);
  };
  // A point on a border takes the mean of the elements there.
  constexpr std::size_t width = 5;
  std::vector<double> sums(width * queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const auto& [point, region] = queries[i];
    for (const int element : index_.touching({point, point})) {
      if (cover.elements[element].region != region || !holds(element, point)) continue;
      const Reading reading = read_in(element, point);
      const std::array values{1.0, reading.pore_stress, reading.saturation, reading.plastic_strain,
                              reading.concentration};
      std::transform(values.begin(), values.end(), &sums[width * i], &sums[width * i], std::plus());
    }
  }
  space_.ranks().sum(sums);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const double* sum = &sums[width * i];
    if (sum[0] > 0) readings[i] = {sum[1] / sum[0], sum[2] / sum[0], sum[3] / sum[0], sum[4] / sum[0]};
  }
  return readings;
}

void GroundReader::tabulate_dryness(const Standing& standing) {
  const Painting& painting = space_.painting();
  const Vec3 size = painting.bounds().high;
  std::vector<Query> queries;
  for (int column = 0; column < columns; ++column) {
    const double x = (column + 0.5) / columns * size[0];
    for (int level = 0; level < depths; ++level) {
      const Vec3 point{x, section_.height_at(x) - (level + 0.5) / depths * size[1]};
      const int label = painting.label_at(point);
      queries.push_back({point, painting.is_ground(label) && standing.has(label) ? label : -1});
    }
  }
  const std::vector<Reading> readings = read(queries);
  std::vector<double> densities(queries.size());
  space_.ranks().together([&] {
    for (std::size_t i = 0; i < queries.size(); ++i) {
      if (queries[i].region < 0 || readings[i].saturation == 1) continue;
      visit_material(
          space_.model(), queries[i].region, space_.position(queries[i].point),
          [&](double share, const Material& material) { densities[i] += share * material.pore_water_density; });
    }
  });
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (i % depths == 0) dryness_.emplace_back();
    const double mass = densities[i] * (1 - readings[i].saturation) * size[1] / depths;
    const double depth = (static_cast<double>(i % depths) + 0.5) / depths * size[1];
    dryness_.push_back({dryness_.back().mass + mass, dryness_.back().moment + mass * depth});
  }
}

GroundReader::Dryness GroundReader::dryness_above(const Vec3& point) const {
  if (dryness_.empty()) return {};
  const Vec3 size = space_.painting().bounds().high;
  const double across = std::clamp(point[0] / size[0] * columns - 0.5, 0.0, columns - 1.000001);
  const double down = std::clamp((section_.height_at(point[0]) - point[1]) / size[1] * depths, 0.0, depths - 1e-6);
  Dryness sum;
  for (const int column : {static_cast<int>(across), static_cast<int>(across) + 1}) {
    for (const int level : {static_cast<int>(down), static_cast<int>(down) + 1}) {
      const double share = (1 - std::abs(across - column)) * (1 - std::abs(down - level));
      sum.mass += share * dryness_[column * (depths + 1) + level].mass;
      sum.moment += share * dryness_[column * (depths + 1) + level].moment;
    }
  }
  return sum;
}

}  // namespace talus
