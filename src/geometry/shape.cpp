#include "geometry/shape.hpp"

#include <numbers>

#include "geometry/facet_set.hpp"

namespace talus {
namespace {

std::vector<Facet> moved(std::vector<Facet> facets, const Vec3& offset) {
  for (Facet& facet : facets) {
    for (Vec3& corner : facet) corner += offset;
  }
  return facets;
}

std::vector<Facet> edges_of(const std::vector<Vec3>& corners) {
  std::vector<Facet> edges;
  for (std::size_t i = 0; i < corners.size(); ++i) edges.push_back({corners[i], corners[(i + 1) % corners.size()]});
  return edges;
}

/// Twice the area in plan of the triangle (a, b, point), positive if it turns left.
double turn(const Vec3& a, const Vec3& b, const Vec3& point) { return cross(b - a, point - a)[2]; }

/// A shape that tells its inside by the facets above a point.
class FacetedShape : public Shape {
 public:
  FacetedShape(std::vector<Facet> facets, int up) : surface_(std::move(facets)), up_(up) {
    for (const Facet& facet : surface_.facets()) bounds_.include(Box::around(facet));
  }

  Box bounds() const override { return bounds_; }
  std::vector<Facet> facets(const Vec3& offset) const override { return moved(surface_.facets(), offset); }

 protected:
  /// The sum of `crossing` over the facets that a ray straight up from the point may meet.
  template <class Crossing>
  int sum_above(const Vec3& point, const Crossing& crossing) const {
    if (!bounds_.contains(point)) return 0;
    Box ray{point, point};
    ray.high[up_] = bounds_.high[up_];
    int sum = 0;
    for (const int facet : surface_.near(ray)) sum += crossing(surface_.facets()[facet]);
    return sum;
  }

 private:
  FacetSet surface_;
  Box bounds_;
  int up_;
};

class Polygon : public FacetedShape {
 public:
  explicit Polygon(const std::vector<Vec3>& corners) : FacetedShape(edges_of(corners), 1) {}

  bool contains(const Vec3& point) const override {
    const auto winding = [&point](const Facet& edge) {
      const bool rightward = edge[1][0] > point[0];
      if ((edge[0][0] > point[0]) == rightward || (turn(edge[0], edge[1], point) < 0) != rightward) return 0;
      return rightward ? 1 : -1;
    };
    return sum_above(point, winding) != 0;
  }
};

class Solid : public FacetedShape {
 public:
  Solid(std::vector<Facet> facets, int up) : FacetedShape(std::move(facets), up) {}

  bool contains(const Vec3& point) const override {
    // Edges are taken from their western end, so the facets on one agree about a ray that grazes it.
    const auto passes_north = [&point](const Vec3& a, const Vec3& b) {
      const auto [west, east] = std::minmax(a, b);
      return west[0] <= point[0] && point[0] < east[0] && turn(west, east, point) < 0;
    };
    const auto crossing = [&](const Facet& facet) {
      if (facet.size() == 2) return passes_north(facet[0], facet[1]);
      bool under_it = false;
      for (int i = 0; i < 3; ++i) under_it = under_it != passes_north(facet[i], facet[(i + 1) % 3]);
      const Vec3 normal = area_vector(facet);
      return under_it && dot(normal, facet[0] - point) * normal[2] > 0;
    };
    return sum_above(point, crossing) % 2 == 1;
  }
};

class Extrusion : public Shape {
 public:
  Extrusion(const std::vector<Vec3>& section, double front, double back)
      : section_(section), front_(front), back_(back) {}

  bool contains(const Vec3& point) const override {
    return point[1] > front_ && point[1] < back_ && section_.contains({point[0], point[2]});
  }

  Box bounds() const override { return {at(section_.bounds().low, front_), at(section_.bounds().high, back_)}; }

  std::vector<Facet> facets(const Vec3& offset) const override {
    std::vector<Facet> facets;
    for (const Facet& edge : section_.facets({})) {
      facets.push_back({at(edge[0], front_), at(edge[1], front_), at(edge[1], back_), at(edge[0], back_)});
    }
    const auto [low, high] = section_.bounds();
    for (const double y : {front_, back_}) {
      facets.push_back({at(low, y), {high[0], y, low[1]}, at(high, y), {low[0], y, high[1]}});
    }
    return moved(std::move(facets), offset);
  }

 private:
  static Vec3 at(const Vec3& in_section, double y) { return {in_section[0], y, in_section[1]}; }

  Polygon section_;
  double front_;
  double back_;
};

/// Exact at the quarters, so that a ball's extreme corners lie on its bounding box.
Vec3 on_unit_circle(int index, int count) {
  const double angle = 2 * std::numbers::pi * (index % count) / count;
  const Vec3 point{std::cos(angle), std::sin(angle)};
  return 4 * index % count == 0 ? Vec3{std::round(point[0]), std::round(point[1])} : point;
}

}  // namespace

ShapePointer box_shape(const Box& box, int dimension) {
  const int up = dimension - 1;
  const std::vector<Vec3> section{
      {box.low[0], box.low[up]}, {box.high[0], box.low[up]}, {box.high[0], box.high[up]}, {box.low[0], box.high[up]}};
  return dimension == 2 ? polygon_shape(section) : extruded_shape(section, box.low[1], box.high[1]);
}

ShapePointer polygon_shape(const std::vector<Vec3>& corners) { return std::make_shared<Polygon>(corners); }

ShapePointer extruded_shape(const std::vector<Vec3>& section, double front, double back) {
  return std::make_shared<Extrusion>(section, front, back);
}

ShapePointer solid_shape(std::vector<Facet> facets) {
  const int up = !facets.empty() && facets[0].size() == 2 ? 1 : 2;
  return std::make_shared<Solid>(std::move(facets), up);
}

ShapePointer ball_shape(const Vec3& centre, double radius, int segments, int dimension) {
  if (dimension == 2) {
    std::vector<Vec3> corners(segments);
    for (int i = 0; i < segments; ++i) corners[i] = centre + radius * on_unit_circle(i, segments);
    return polygon_shape(corners);
  }
  const int bands = 2 * ((segments + 3) / 4);
  const auto corner = [&](int around, int band) {
    const Vec3 meridian = on_unit_circle(band, 2 * bands);
    return centre + radius * (meridian[1] * on_unit_circle(around, segments) + meridian[0] * Vec3::axis(2));
  };
  std::vector<Facet> triangles;
  for (int band = 0; band < bands; ++band) {
    for (int i = 0; i < segments; ++i) {
      if (band > 0) triangles.push_back({corner(i, band), corner(i + 1, band + 1), corner(i + 1, band)});
      if (band + 1 < bands) triangles.push_back({corner(i, band), corner(i, band + 1), corner(i + 1, band + 1)});
    }
  }
  return solid_shape(std::move(triangles));
}

std::vector<Vec3> band_outline(const std::vector<Vec3>& polyline, double thickness) {
  const std::size_t count = polyline.size();
  const auto normal = [&](std::size_t segment) { return plane_of(std::span(polyline).subspan(segment, 2)).normal; };
  std::vector<Vec3> outline(2 * count);
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 before = normal(i > 0 ? i - 1 : 0);
    const Vec3 after = normal(std::min(i, count - 2));
    const Vec3 offset = thickness / (2 + 2 * dot(before, after)) * (before + after);
    outline[i] = polyline[i] + offset;
    outline[2 * count - 1 - i] = polyline[i] - offset;
  }
  return outline;
}

std::optional<Vec3> self_crossing(const std::vector<Vec3>& corners) {
  const FacetSet outline(edges_of(corners));
  const std::vector<Facet>& edges = outline.facets();
  const double tolerance = 1e-9 * Box::around(corners).longest_edge();
  for (const Facet& edge : edges) {
    if (area(edge) == 0) continue;
    for (const int near : outline.near(Box::around(edge))) {
      const Facet& other = edges[near];
      if (side_of(other, plane_of(edge), tolerance) == Side::across &&
          side_of(edge, plane_of(other), tolerance) == Side::across) {
        return split(other, plane_of(edge), tolerance).below[plane_of(edge).height(other[0]) < 0 ? 1 : 0];
      }
    }
  }
  return {};
}

}  // namespace talus
