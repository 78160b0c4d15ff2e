#include "geometry/facet_set.hpp"

namespace talus {

FacetSet::FacetSet(std::vector<Facet> facets) : facets_(std::move(facets)) {
  std::vector<Box> boxes;
  boxes.reserve(facets_.size());
  for (const Facet& facet : facets_) boxes.push_back(Box::around(facet));
  index_ = BoxIndex(boxes);
}

bool FacetSet::reaches(const Vec3& point, double reach) const {
  const auto is_near = [&](int facet) { return distance(facets_[facet], point) <= reach; };
  // The nearest box settles most cases, and a wide reach would otherwise list thousands.
  return !facets_.empty() &&
         (is_near(index_.nearest(point)) || std::ranges::any_of(near(Box{point, point}.grown(reach)), is_near));
}

}  // namespace talus
