#include "space/front_points.hpp"

#include <set>

#include "space/locator.hpp"
#include "space/tip_sites.hpp"

namespace talus {
namespace {

/// Radii, in cells. The discrete field is poor within the nearest two.
constexpr double plane_radius = 6;
constexpr double solid_radius = 4;
constexpr double least_solid_radius = 1.9;
/// A front that turns by more than this at once (radians) has a corner.
constexpr double greatest_turn = 0.45;
constexpr int most_points_on_a_front = 64;

std::vector<double> cell_sizes(const Space& space, const std::vector<int>& elements) {
  std::vector<double> sizes;
  sizes.reserve(elements.size());
  for (const int element : elements) sizes.push_back(element < 0 ? 0 : cell_size(space.cover(), element));
  space.ranks().sum(sizes);
  return sizes;
}

/// -1 on other ranks, and outside the ground.
std::vector<int> elements_at(const Space& space, const std::vector<Vec3>& points) {
  std::vector<SoughtPoint> sought;
  sought.reserve(points.size());
  for (const Vec3& point : points) sought.push_back({space.position(point), no_slack});
  std::vector<int> elements;
  elements.reserve(points.size());
  for (const Location& location : locate(space, sought)) elements.push_back(location.element);
  return elements;
}

std::vector<FrontPoint> plane_points(const Space& space) {
  std::vector<FrontPoint> points;
  std::vector<int> elements;
  for (TipSite& site : find_tip_sites(space.ranks(), space.painting(), space.cover())) {
    const Vec3 heading = site.tip.heading();
    FrontPoint& front = points.emplace_back(FrontPoint{space.model().sheets[site.tip.sheet].part,
                                                       site.tip.point(),
                                                       {{heading, {-heading[1], heading[0]}, Vec3::axis(2)}}});
    if (space.model().is_axisymmetric()) front.bend = front.axes * Vec3::axis(0) / space.radius_of(front.point);
    elements.push_back(front.element = site.element);
    front.tip = std::move(site.tip);
  }
  const std::vector<double> sizes = cell_sizes(space, elements);
  for (std::size_t index = 0; index < points.size(); ++index) {
    FrontPoint& front = points[index];
    front.radius = std::min({plane_radius * sizes[index], 0.8 * norm(front.point - front.tip.value().path.back()),
                             0.8 / (norm(front.bend) + 1e-300)});
  }
  return points;
}

/// The outline of a flat fracture, anticlockwise about its normal.
struct Outline {
  int part;
  Vec3 normal;
  double area = 0;
  std::vector<Vec3> corners{};
  /// Along it to each corner, and back to the first.
  std::vector<double> distances{0};

  double length() const { return distances.back(); }

  Vec3 edge(std::size_t index) const { return corners[(index + 1) % corners.size()] - corners[index]; }

  Vec3 at(double distance) const {
    distance -= length() * std::floor(distance / length());
    const std::size_t index =
        std::min<std::size_t>(std::ranges::upper_bound(distances, distance) - distances.begin(), corners.size()) - 1;
    return corners[index] + (distance - distances[index]) / norm(edge(index)) * edge(index);
  }

  bool has_corner_near(double distance, double reach) const {
    for (std::size_t index = 0; index < corners.size(); ++index) {
      const Vec3 before = edge((index + corners.size() - 1) % corners.size());
      if (std::abs(std::remainder(distances[index] - distance, length())) < reach &&
          dot(before, edge(index)) < std::cos(greatest_turn) * norm(before) * norm(edge(index)))
        return true;
    }
    return false;
  }
};

/// None unless the sheets lie in one plane, and their free edges make one loop.
std::optional<Outline> outline_of(const Painting& painting, std::span<const Sheet> sheets) {
  const Plane plane = plane_of(sheets[0].facet);
  Outline outline{sheets[0].part, plane.normal};
  std::set<std::pair<Vec3, Vec3>> edges;
  for (const Sheet& sheet : sheets) {
    Facet facet = sheet.facet;
    if (side_of(facet, plane, painting.clearance()) != Side::on) return {};
    if (dot(area_vector(facet), plane.normal) < 0) std::ranges::reverse(facet);
    outline.area += area(facet);
    for (std::size_t i = 0; i < facet.size(); ++i) {
      const Vec3& next = facet[(i + 1) % facet.size()];
      if (edges.erase({next, facet[i]}) == 0) edges.insert({facet[i], next});
    }
  }
  for (auto edge = edges.begin(); edge != edges.end();) {
    const auto [from, to] = *edge;
    edges.erase(edge);
    outline.corners.push_back(from - painting.origin());
    outline.distances.push_back(outline.length() + norm(to - from));
    edge = edges.lower_bound({to, {-HUGE_VAL, 0}});
    if (edge != edges.end() && edge->first != to) return {};
  }
  return edges.empty() && !outline.corners.empty() ? std::optional(outline) : std::nullopt;
}

std::vector<Outline> outlines_of(const Painting& painting) {
  const std::vector<Sheet>& sheets = painting.model().sheets;
  std::vector<Outline> outlines;
  for (auto first = sheets.begin(), end = first; first != sheets.end(); first = end) {
    end = std::find_if(first, sheets.end(), [&](const Sheet& sheet) { return sheet.part != first->part; });
    std::optional<Outline> outline = outline_of(painting, {first, end});
    const double least_radius = least_solid_radius * painting.model().cover.finest_size() / 2;
    if (outline && outline->area / outline->length() >= least_radius) outlines.push_back(std::move(*outline));
  }
  return outlines;
}

/// Its circle passes through the outline there, and a radius before and after.
FrontPoint point_on(const Outline& outline, double distance, double radius) {
  const Vec3 point = outline.at(distance);
  const Vec3 before = point - outline.at(distance - radius);
  const Vec3 after = outline.at(distance + radius) - point;
  const Vec3 along = (before + after) / norm(before + after);
  const double curvature =
      2 * dot(cross(before, after), outline.normal) / (norm(before) * norm(after) * norm(before + after));
  const Vec3 outward = cross(along, outline.normal);
  return {outline.part, point, {{outward, outline.normal, cross(outward, outline.normal)}}, {curvature, 0}, radius};
}

bool lies_on_another(const Painting& painting, const FrontPoint& front) {
  const double reach = 0.01 * front.radius;
  return std::ranges::any_of(painting.cutters_near(Box{front.point, front.point}.grown(reach)),
                             [&](const auto* cutter) {
                               const int sheet = painting.sheet_of(*cutter);
                               return sheet >= 0 && painting.model().sheets[sheet].part != front.part &&
                                      distance(cutter->facet, front.point) < reach;
                             });
}

/// Each point is tried where it lies, and then at its ends, which have to be in the ground too.
std::vector<FrontPoint> solid_points(const Space& space) {
  const std::vector<Outline> outlines = outlines_of(space.painting());
  const auto distance_to = [](const Outline& outline, int index) {
    return (index + 0.25) * outline.length() / most_points_on_a_front;
  };
  std::vector<Vec3> tried;
  for (const Outline& outline : outlines) {
    for (int index = 0; index < most_points_on_a_front; ++index)
      tried.push_back(outline.at(distance_to(outline, index)));
  }
  const std::vector<int> elements = elements_at(space, tried);
  const std::vector<double> sizes = cell_sizes(space, elements);
  std::vector<FrontPoint> candidates;
  std::vector<Vec3> ends;
  for (std::size_t next = 0; const Outline& outline : outlines) {
    double taken = -HUGE_VAL;
    for (int index = 0; index < most_points_on_a_front; ++index, ++next) {
      const double distance = distance_to(outline, index);
      const double radius = std::min(solid_radius * sizes[next], outline.area / outline.length());
      if (sizes[next] == 0 || radius < least_solid_radius * sizes[next] || distance < taken + 0.7 * radius ||
          outline.has_corner_near(distance, radius))
        continue;
      FrontPoint front = point_on(outline, distance, radius);
      if (lies_on_another(space.painting(), front) || norm(front.bend) * radius > 0.8) continue;
      front.element = elements[next];
      taken = distance;
      ends.insert(ends.end(), {outline.at(distance - radius), outline.at(distance + radius),
                               front.point + 0.1 * radius * front.axes[0]});
      candidates.push_back(std::move(front));
    }
  }
  const std::vector<double> at_ends = cell_sizes(space, elements_at(space, ends));
  std::vector<FrontPoint> points;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (std::ranges::min(std::span(at_ends).subspan(3 * index, 3)) > 0) points.push_back(std::move(candidates[index]));
  }
  return points;
}

}  // namespace

std::vector<FrontPoint> find_front_points(const Space& space) {
  return space.dimension() == 2 ? plane_points(space) : solid_points(space);
}

}  // namespace talus
