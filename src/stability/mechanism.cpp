#include "stability/mechanism.hpp"

#include "physics/skeleton.hpp"

namespace talus {
namespace {

constexpr double sliding_share = 0.1;

struct MovingPoint : WeightedPoint {
  int element;
  double speed;
};

std::vector<MovingPoint> moving_points(const Space& space, const NodalValues& movement) {
  std::vector<MovingPoint> points;
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    const Skeleton skeleton(space, space.sound_element(element));
    for (const WeightedPoint& at : space.rule_of(element))
      points.push_back({at, element, norm(skeleton.displacement(skeleton.shapes_at(at.point), movement))});
  }
  return points;
}

}  // namespace

double depth_of(const Painting& painting, const Standing& standing, const Vec3& point) {
  const auto layers = painting.layers_above(point, standing);
  return layers.empty() ? 0 : layers.back().top - point[painting.model().surroundings.up()];
}

Mechanism describe_mechanism(const Space& space, const Standing& standing, NodalValues movement) {
  const Ranks& ranks = space.ranks();
  const std::vector<MovingPoint> points = moving_points(space, movement);
  std::vector<MovingPoint> fastest{points.empty() ? MovingPoint{} : std::ranges::max(points, {}, &MovingPoint::speed)};
  if (!points.empty()) fastest[0].element = space.cover().elements[fastest[0].element].region;
  ranks.broadcast(fastest, ranks.rank_of_max(points.empty() ? -1 : fastest[0].speed));
  std::array<double, 4> sums{};
  double depth = 0;
  for (const MovingPoint& at : points) {
    if (at.speed < sliding_share * fastest[0].speed) continue;
    for (int axis = 0; axis < 3; ++axis) sums[axis] += at.weight * at.point[axis];
    sums[3] += at.weight;
    depth = std::max(depth, depth_of(space.painting(), standing, at.point));
  }
  ranks.sum(sums);
  for (double& value : movement) value /= fastest[0].speed + 1e-300;
  return {{sums[3], ranks.max(depth), space.position(Vec3{sums[0], sums[1], sums[2]} / sums[3])},
          std::move(movement),
          fastest[0].element,
          space.position(fastest[0].point)};
}

}  // namespace talus
