#include "space/locator.hpp"

namespace talus {
namespace {

constexpr double nowhere = std::numeric_limits<double>::infinity();

/// The least of these wins: distance, minus the fraction, the two halves of the cell's key, and the ordinal.
using Claim = std::array<double, 5>;

Claim claim_of(const Space& space, int element, const Vec3& point, double reach) {
  const Cover& cover = space.cover();
  double distance = nowhere;
  for (const Simplex& piece : cover.pieces_of(element)) {
    if (Box::around(piece.corners()).distance(point) <= std::min(reach, distance))
      distance = std::min(distance, piece.distance(point));
  }
  if (distance > reach) return {nowhere};
  const auto [key, ordinal] = cover.key_of(element);
  return {std::max(distance, space.painting().clearance()), -cover.elements[element].fraction,
          static_cast<double>(key >> 32U), static_cast<double>(key & 0xffffffffU), static_cast<double>(ordinal)};
}

}  // namespace

std::vector<Location> locate(const Space& space, const std::vector<SoughtPoint>& points) {
  if (points.empty()) return {};
  std::vector<Box> boxes;
  boxes.reserve(points.size());
  for (const SoughtPoint& sought : points) {
    const Vec3 point = sought.position - space.painting().origin();
    boxes.push_back({point, point});
  }
  const BoxIndex index(boxes);
  std::vector<Claim> claims(points.size(), {nowhere});
  std::vector<Location> locations(points.size());
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const Box cell = Box::around(space.cover().simplex_of(element).corners());
    const double size = std::min(cell.longest_edge(), space.painting().bounds().longest_edge());
    for (const int near : index.touching(cell.grown(surface_slack * size))) {
      const Claim claim = claim_of(space, element, boxes[near].low, points[near].slack * size);
      if (claim >= claims[near]) continue;
      claims[near] = claim;
      locations[near].element = element;
    }
  }
  std::vector<double> best(points.size());
  for (std::size_t part = 0; part < Claim().size(); ++part) {
    for (std::size_t i = 0; i < points.size(); ++i) best[i] = locations[i].element < 0 ? nowhere : claims[i][part];
    space.ranks().min(best);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (claims[i][part] > best[i]) locations[i].element = -1;
      locations[i].found = best[i] < nowhere;
    }
  }
  return locations;
}

}  // namespace talus
