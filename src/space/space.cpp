#include "space/space.hpp"

#include <numbers>
#include <numeric>

#include "geometry/singular_rules.hpp"
#include "space/overburden.hpp"
#include "space/singular_tip.hpp"
#include "space/stress_points.hpp"
#include "space/trace_constants.hpp"

namespace talus {
namespace {

/// Below this fraction of its cell, an element's own gradients are poorly determined.
constexpr double sliver_fraction = 0.01;
constexpr double least_copied_fraction = 1e-3;
/// The gradients of a tip's functions are so much more concentrated on a crack than those of polynomials.
constexpr double singular_trace_factor = 30;

double total_weight(const std::vector<WeightedPoint>& rule) {
  return std::transform_reduce(rule.begin(), rule.end(), 0.0, std::plus(), std::mem_fn(&WeightedPoint::weight));
}

}  // namespace

Space::Space(const Ranks& ranks, const Painting& painting, const Cover& cover, std::vector<int> standing)
    : ranks_(ranks),
      painting_(painting),
      cover_(cover),
      standing_(std::move(standing)),
      linear_(ranks, cover, 1),
      local_materials_(find_local_materials(ranks, painting, cover, linear_)),
      singular_(ranks, painting, cover, linear_),
      fractures_(*this),
      cut_rules_(cover.elements.size()) {
  if (model().mechanics && model().cover.order == 2) quadratic_.emplace(ranks, cover, 2, singular_.nodes());
  for (int element = 0; element < std::ssize(cover.elements); ++element) {
    if (model().is_axisymmetric()) {
      for (const Simplex& piece : cover.pieces_of(element)) add_facet_rule(piece.corners(), 5, cut_rules_[element]);
      for (auto& [point, weight] : cut_rules_[element]) weight *= ring_at(point);
    } else if (!cover.elements[element].is_whole()) {
      cut_rules_[element] = quadratic_rule(cover.elements[element].pieces, cover.simplex_of(element));
    }
  }
  measure_elements();
  find_sound_elements();
  if (!model().initial.k0.empty()) weigh_overburden();
}

std::vector<Field> Space::solved_fields() const {
  std::vector<Field> fields;
  if (model().mechanics) fields.push_back(Field::displacement);
  for (const Field field : scalar_fields) {
    if (model().solves(substance_of(field)) && !(is_on_fractures(field) && model().fractures.empty()))
      fields.push_back(field);
  }
  return fields;
}

std::vector<Field> Space::fields_of(const std::vector<Substance>& substances) const {
  std::vector<Field> fields = solved_fields();
  std::erase_if(fields, [&](Field field) {
    return !is_scalar(field) || std::ranges::count(substances, substance_of(field)) == 0;
  });
  return fields;
}

NodalValues Space::zeros(Field field) const {
  const bool exists = is_scalar(field) || model().mechanics;
  return NodalValues(exists ? static_cast<std::size_t>(nodes(field).local()) * width(field) : 0);
}

long long Space::unknowns() const {
  long long count = 0;
  for (const Field field : solved_fields()) count += nodes(field).total() * width(field);
  return count;
}

double Space::ring_at(const Vec3& point) const {
  return model().is_axisymmetric() ? 2 * std::numbers::pi * std::abs(radius_of(point)) : 1;
}

std::optional<Digest> Space::kind_of(int element) const {
  const Element& own = cover_.elements[element];
  const std::uint64_t shape = cover_.cell_of(element).shape;
  if (shape == 0 || is_unique(element) || own.fraction < least_copied_fraction) return {};
  const auto material = static_cast<std::uint64_t>(model().regions[own.region].material);
  if (own.is_whole()) return Digest{shape, material};
  std::array<std::uint64_t, 15> words{shape, material, rounded_word(std::log(own.fraction))};
  const SimplexFrame frame(cover_.simplex_of(element));
  std::size_t word = 3;
  for (const WeightedPoint& at : cut_rules_[element]) {
    const Barycentric coordinates = frame.coordinates(at.point);
    for (int corner = 0; corner < dimension(); ++corner) words[word++] = rounded_word(coordinates[corner]);
  }
  return digest_of(words);
}

std::vector<WeightedPoint> Space::rule_of(int element) const {
  return cut_rules_[element].empty() ? gauss_rule(cover_.simplex_of(element)) : cut_rules_[element];
}

std::vector<WeightedPoint> Space::stiffness_rule_of(int element) const {
  const SingularTip* singular = singular_.of(element).tip;
  if (singular == nullptr) return rule_of(element);
  std::vector<WeightedPoint> rule;
  for (const Simplex& piece : cover_.pieces_of(element)) add_singular_rule(piece, singular->tip->point(), rule);
  for (auto& [point, weight] : rule) weight *= ring_at(point);
  return rule;
}

std::vector<WeightedPoint> Space::rule_of(const Face& face, int degree) const {
  std::vector<WeightedPoint> rule;
  add_facet_rule(face.facet, model().is_axisymmetric() ? degree + 1 : degree, rule);
  if (!model().is_axisymmetric()) return rule;
  std::erase_if(rule, [this](const WeightedPoint& at) { return radius_of(at.point) < painting_.clearance(); });
  for (auto& [point, weight] : rule) weight *= ring_at(point);
  return rule;
}

void Space::measure_elements() {
  std::vector<std::vector<const Face*>> faces(cover_.owned_elements);
  for (const SurfaceFace& face : cover_.surface) faces[face.element].push_back(&face);
  for (const Interface& interface : cover_.interfaces) {
    for (const int element : interface.elements) {
      if (!cover_.owns(element)) continue;
      for (const Face& face : interface.faces) faces[element].push_back(&face);
    }
  }
  for (const Crack& crack : cover_.cracks) {
    for (const int element : crack.elements) {
      if (cover_.owns(element)) faces[element].push_back(&crack);
    }
  }
  measures_.resize(cover_.elements.size());
  nodal_volumes_ = zeros(Field::pressure);
  for (int element = 0; element < cover_.owned_elements; ++element) {
    const Simplex cell = cover_.simplex_of(element);
    const SimplexFrame frame(cell);
    const std::vector<WeightedPoint> rule = rule_of(element);
    Measures& measures = measures_[element];
    measures.volume = total_weight(rule);
    for (const auto& [point, weight] : rule) {
      const Barycentric shapes = frame.coordinates(point);
      for (int corner = 0; corner <= dimension(); ++corner)
        nodal_volumes_[linear_.of(element)[corner]] += weight * shapes[corner];
    }
    if (faces[element].empty()) continue;
    std::vector<WeightedPoint> on_faces;
    for (const Face* face : faces[element]) std::ranges::copy(rule_of(*face, 2), std::back_inserter(on_faces));
    const double padding = sliver_stiffness * ring_at(mean_point(cell.corners()));
    measures.trace_constants[1] = total_weight(on_faces) / measures.volume;
    measures.trace_constants[0] = quadratic_ ? linear_trace_constant(cell, padding, rule, on_faces)
                                             : total_weight(on_faces) / (measures.volume + padding * cell.volume());
    if (singular_.of(element).tip != nullptr) measures.trace_constants[0] *= singular_trace_factor;
  }
  cover_.element_halo.update(measures_);
  linear_.halo().accumulate(nodal_volumes_);
  linear_.halo().update(nodal_volumes_);
}

void Space::weigh_overburden() {
  overburdens_.resize(cover_.elements.size());
  ranks_.together([this] {
    for (int element = 0; element < cover_.owned_elements; ++element) {
      const StressPoints points(*this, element);
      LinearFunction& stress = overburdens_[element];
      stress.origin = points.centre();
      for (int index = 0; index <= dimension(); ++index) {
        const double value =
            vertical_effective_stress(painting_, points.rule()[index].point, cover_.elements[element].region);
        stress.value += value / (dimension() + 1);
        stress.gradient += value * points.gradient(index);
      }
    }
  });
  cover_.element_halo.update(overburdens_);
}

void Space::find_sound_elements() {
  const auto is_sounder = [this](int a, int b) {
    return std::pair(cover_.elements[a].fraction, cover_.key_of(a)) >
           std::pair(cover_.elements[b].fraction, cover_.key_of(b));
  };
  std::vector<int> soundest_at(linear_.local(), -1);
  for (int element = 0; element < std::ssize(cover_.elements); ++element) {
    for (const int node : linear_.of(element)) {
      if (soundest_at[node] < 0 || is_sounder(element, soundest_at[node])) soundest_at[node] = element;
    }
  }
  sound_elements_.resize(cover_.owned_elements);
  std::iota(sound_elements_.begin(), sound_elements_.end(), 0);
  for (int element = 0; element < cover_.owned_elements; ++element) {
    const double fraction = cover_.elements[element].fraction;
    if (fraction >= sliver_fraction) continue;
    int soundest = element;
    for (const int node : linear_.of(element)) soundest = std::min(soundest, soundest_at[node], is_sounder);
    // In a thin layer, a neighbour that is hardly larger is only further away.
    if (cover_.elements[soundest].fraction > 20 * fraction) sound_elements_[element] = soundest;
  }
}

}  // namespace talus
