#include "space/fracture_locator.hpp"

#include "space/locator.hpp"

namespace talus {

std::vector<FracturePlace> locate_on_fracture(const Space& space, int fracture, const std::vector<Vec3>& positions) {
  const Cover& cover = space.cover();
  std::vector<int> cracks;
  std::vector<Box> boxes;
  for (int index = 0; index < cover.owned_cracks; ++index) {
    const Crack& crack = cover.cracks[index];
    if (space.model().part_of(crack.sheet).fracture != fracture || is_hairline(space.painting(), crack)) continue;
    cracks.push_back(index);
    boxes.push_back(Box::around(crack.facet));
  }
  const BoxIndex index(boxes);
  const double clearance = space.painting().clearance();

  std::vector<Claim> claims(positions.size(), no_claim);
  std::vector<FracturePlace> places(positions.size());
  for (std::size_t i = 0; i < positions.size() && !cracks.empty(); ++i) {
    const Vec3 point = positions[i] - space.painting().origin();
    const double reach = distance(cover.cracks[cracks[index.nearest(point)]].facet, point) + clearance;
    for (const int near : index.touching(Box{point, point}.grown(reach))) {
      const Crack& crack = cover.cracks[cracks[near]];
      const Vec3 nearest = nearest_point(crack.facet, point);
      const Claim claim =
          claim_for(cover, crack.elements[0], std::max(norm(nearest - point), clearance), area(crack.facet));
      if (claim >= claims[i]) continue;
      claims[i] = claim;
      places[i] = {cracks[near], nearest};
    }
  }
  const std::vector<bool> is_found = settle_claims(space.ranks(), claims);
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i].found = is_found[i];
    if (claims[i] == no_claim) places[i].crack = -1;
  }
  return places;
}

}  // namespace talus
