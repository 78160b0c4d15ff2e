#include "space/fracture_space.hpp"

#include "geometry/singular_rules.hpp"
#include "space/singular_tip.hpp"
#include "space/space.hpp"

namespace talus {
namespace {

constexpr int saturated = -1;
constexpr int draining = -2;

std::vector<int> find_kinds(const Case& model, const Cover& cover) {
  std::vector<int> kinds;
  for (const Crack& crack : cover.cracks) {
    int kind = model.surroundings.gravity > 0 ? draining : saturated;
    for (const int element : crack.elements) {
      const int index = model.regions[cover.elements[element].region].material;
      const Material& material = model.materials[index];
      if (material.has_pore_water) kind = std::max(kind, material.retention.is_always_saturated() ? saturated : index);
    }
    kinds.push_back(kind);
  }
  return kinds;
}

std::vector<WeightedPoint> rule_on(const Space& space, const Crack& crack) {
  for (const int element : crack.elements) {
    const SingularTip* singular = space.singular_patches().of(element).tip;
    if (singular == nullptr) continue;
    std::vector<WeightedPoint> rule;
    add_singular_rule(crack.facet, singular->tip->point(), rule);
    for (auto& [point, weight] : rule) weight *= space.ring_at(point);
    return rule;
  }
  return space.rule_of(crack, space.model().mechanics ? 4 : 2);
}

}  // namespace

FractureSpace::FractureSpace(const Space& space)
    : model_(space.model()),
      cover_(space.cover()),
      kinds_(find_kinds(model_, cover_)),
      network_(connect_cracks(space.ranks(), space.painting(), cover_, kinds_)),
      nodes_(space.ranks(), cover_, network_),
      is_always_saturated_(!space.ranks().any(std::ranges::count(kinds_, saturated) < std::ssize(kinds_))) {
  network_.leaders = std::vector<int>();
  for (int node = 0; node < nodes_.local(); ++node) {
    Plane plane = plane_of(model_.sheets[cover_.cracks[nodes_.element_at(node)].sheet].facet);
    plane.point -= space.painting().origin();
    const Vec3 vertex = nodes_.point_of(node);
    points_.push_back(vertex - plane.height(vertex) * plane.normal);
  }
  measure_cracks(space);
}

void FractureSpace::measure_cracks(const Space& space) {
  nodal_areas_.resize(nodes_.local());
  for (int crack = 0; crack < std::ssize(cover_.cracks); ++crack) {
    const SimplexFrame frame = frame_of(crack);
    const std::vector<WeightedPoint> rule = rule_on(space, cover_.cracks[crack]);
    Barycentric& shares = shares_.emplace_back();
    // A crack on a face of its cell gives the far corner nothing but rounding, which may be negative.
    const double least = 1e-20 * std::pow(model_.bounds.longest_edge(), cover_.dimension - 1);
    for (const auto& [point, weight] : rule) {
      const Barycentric shapes = frame.coordinates(point);
      for (int corner = 0; corner <= cover_.dimension; ++corner) shares[corner] += weight * shapes[corner];
    }
    for (int corner = 0; corner <= cover_.dimension; ++corner) {
      shares[corner] = std::max(shares[corner], least);
      if (crack < cover_.owned_cracks) nodal_areas_[nodes_.of(crack)[corner]] += shares[corner];
    }
    if (model_.mechanics) contact_points_.insert(contact_points_.end(), rule.begin(), rule.end());
    first_points_.push_back(contact_points_.size());
  }
  nodes_.halo().accumulate(nodal_areas_);
  nodes_.halo().update(nodal_areas_);
}

SimplexFrame FractureSpace::frame_of(int crack) const {
  return SimplexFrame(cover_.simplex_of(cover_.cracks[crack].elements[0]));
}

double FractureSpace::area_of(int crack) const { return std::reduce(shares_[crack].begin(), shares_[crack].end()); }

FractureRetention FractureSpace::retention_of(int crack) const {
  if (kinds_[crack] >= 0) return FractureRetention(model_.materials[kinds_[crack]].retention);
  return kinds_[crack] == draining ? FractureRetention::draining() : FractureRetention();
}

}  // namespace talus
