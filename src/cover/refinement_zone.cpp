#include "cover/refinement_zone.hpp"

#include "cover/surface_names.hpp"

namespace talus {

RefinementZone::RefinementZone(const Painting& painting, const Refinement& refinement)
    : painting_(&painting), refinement_(&refinement) {
  if (refinement.box) {
    if (refinement.box->grown(refinement.distance).overlaps(painting.model().bounds)) return;
  } else {
    painting.for_each_visible([&](const Facet& facet, const Vec3& normal, int behind, int before) {
      if (refinement.region >= 0) {
        if (behind == refinement.region || before == refinement.region) surface_.push_back(facet);
        return;
      }
      const bool faces_out = painting.is_ground(behind);
      if (faces_out == painting.is_ground(before)) return;
      for (NamedFacet& part :
           name_surface(painting, facet, faces_out ? normal : -normal, faces_out ? before : behind)) {
        if (part.boundaries[refinement.boundary]) surface_.push_back(std::move(part.facet));
      }
    });
  }
  if (surface_.empty())
    throw InputError(refinement.place, "this refinement touches no part of the model", "Check `near` or `box`");
  std::vector<Box> boxes;
  boxes.reserve(surface_.size());
  for (const Facet& facet : surface_) boxes.push_back(Box::around(facet));
  index_ = BoxIndex(boxes);
}

bool RefinementZone::reaches(const Vec3& point, double radius) const {
  const double reach = radius + refinement_->distance;
  if (refinement_->box) return refinement_->box->distance(point + painting_->origin()) <= reach;
  const auto is_near = [&](int facet) { return distance(surface_[facet], point) <= reach; };
  return is_near(index_.nearest(point)) ||
         std::ranges::any_of(index_.touching(Box{point, point}.grown(reach)), is_near) ||
         (refinement_->region >= 0 && painting_->label_at(point) == refinement_->region);
}

}  // namespace talus
