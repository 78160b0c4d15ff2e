#include "space/locator.hpp"

namespace talus {
namespace {

constexpr double nowhere = std::numeric_limits<double>::infinity();

Claim claim_of(const Painting& painting, const Cover& cover, int element, const Vec3& point, double reach) {
  double distance = nowhere;
  for (const Simplex& piece : cover.pieces_of(element)) {
    if (Box::around(piece.corners()).distance(point) <= std::min(reach, distance))
      distance = std::min(distance, piece.distance(point));
  }
  if (distance > reach) return no_claim;
  return claim_for(cover, element, std::max(distance, painting.clearance()), cover.elements[element].fraction);
}

}  // namespace

Claim claim_for(const Cover& cover, int element, double distance, double size) {
  const auto [key, ordinal] = cover.key_of(element);
  return {distance, -size, static_cast<double>(key >> 32U), static_cast<double>(key & 0xffffffffU),
          static_cast<double>(ordinal)};
}

std::vector<bool> settle_claims(const Ranks& ranks, std::vector<Claim>& claims) {
  std::vector<double> best(claims.size());
  for (std::size_t part = 0; part < no_claim.size(); ++part) {
    for (std::size_t i = 0; i < claims.size(); ++i) best[i] = claims[i] == no_claim ? nowhere : claims[i][part];
    ranks.min(best);
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (claims[i][part] > best[i]) claims[i] = no_claim;
    }
  }
  std::vector<bool> is_claimed;
  is_claimed.reserve(best.size());
  for (const double winner : best) is_claimed.push_back(winner < nowhere);
  return is_claimed;
}

std::vector<Location> locate(const Ranks& ranks, const Painting& painting, const Cover& cover,
                             const std::vector<SoughtPoint>& points) {
  if (points.empty()) return {};
  std::vector<Box> boxes;
  boxes.reserve(points.size());
  for (const SoughtPoint& sought : points) {
    const Vec3 point = sought.position - painting.origin();
    boxes.push_back({point, point});
  }
  const BoxIndex index(boxes);
  std::vector<Claim> claims(points.size(), no_claim);
  std::vector<Location> locations(points.size());
  for (int element = 0; element < cover.owned_elements; ++element) {
    const Box cell = Box::around(cover.simplex_of(element).corners());
    const double size = std::min(cell.longest_edge(), painting.bounds().longest_edge());
    for (const int near : index.touching(cell.grown(surface_slack * size))) {
      const Claim claim = claim_of(painting, cover, element, boxes[near].low, points[near].slack * size);
      if (claim >= claims[near]) continue;
      claims[near] = claim;
      locations[near].element = element;
    }
  }
  const std::vector<bool> is_found = settle_claims(ranks, claims);
  for (std::size_t i = 0; i < points.size(); ++i)
    locations[i] = {claims[i] == no_claim ? -1 : locations[i].element, is_found[i]};
  return locations;
}

}  // namespace talus
