#pragma once

#include "geometry/box_index.hpp"
#include "geometry/facet.hpp"

namespace talus {

/// Facets that can be searched by place.
class FacetSet {
 public:
  explicit FacetSet(std::vector<Facet> facets = {});

  const std::vector<Facet>& facets() const { return facets_; }
  /// The indices of those whose boxes touch `box`, in rising order.
  std::vector<int> near(const Box& box) const { return index_.touching(box); }
  /// Whether any is no further than `reach` from a point.
  bool reaches(const Vec3& point, double reach) const;

 private:
  std::vector<Facet> facets_;
  BoxIndex index_;
};

}  // namespace talus
