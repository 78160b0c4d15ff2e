#include "cover/refinement_zone.hpp"

#include "cover/surface_names.hpp"

namespace talus {

RefinementZone::RefinementZone(const Painting& painting, const Refinement& refinement)
    : painting_(&painting), refinement_(&refinement) {
  std::vector<Facet> facets;
  if (refinement.box) {
    if (refinement.box->grown(refinement.distance).overlaps(painting.model().bounds)) return;
  } else if (refinement.fracture >= 0) {
    for (const auto* cutter : painting.cutters_near(painting.bounds())) {
      const int sheet = painting.sheet_of(*cutter);
      if (sheet >= 0 && painting.model().part_of(sheet).fracture == refinement.fracture)
        facets.push_back(cutter->facet);
    }
  } else {
    painting.for_each_visible([&](const Facet& facet, const Vec3& normal, int behind, int before) {
      if (refinement.region >= 0) {
        if (behind == refinement.region || before == refinement.region) facets.push_back(facet);
        return;
      }
      const bool faces_out = painting.is_ground(behind);
      if (faces_out == painting.is_ground(before)) return;
      for (NamedFacet& part :
           name_surface(painting, facet, faces_out ? normal : -normal, faces_out ? before : behind)) {
        if (part.boundaries[refinement.boundary]) facets.push_back(std::move(part.facet));
      }
    });
  }
  if (facets.empty())
    throw InputError(refinement.place, "this refinement touches no part of the model", "Check `near` or `box`");
  surface_ = FacetSet(std::move(facets));
}

bool RefinementZone::reaches(const Vec3& point, double radius) const {
  const double reach = radius + refinement_->distance;
  if (refinement_->box) return refinement_->box->distance(point + painting_->origin()) <= reach;
  return surface_.reaches(point, reach) ||
         (refinement_->region >= 0 && painting_->label_at(point) == refinement_->region);
}

}  // namespace talus
