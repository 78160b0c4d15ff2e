#include "geometry/terrain.hpp"

namespace talus {
namespace {

class Terrain : public Shape {
 public:
  Terrain(HeightGrid top, HeightGrid bottom, const std::vector<Vec3>& outline)
      : top_(std::move(top)), bottom_(std::move(bottom)), outline_(outline.empty() ? nullptr : polygon_shape(outline)) {
    // In plan; the heights follow.
    bounds_ = top_.bounds().within(bottom_.bounds());
    if (outline_) bounds_ = bounds_.within(outline_->bounds());
    bounds_.low[2] = extent_of(bottom_).low[2];
    bounds_.high[2] = extent_of(top_).high[2];
    if (std::ranges::min(bounds_.extent().components) <= 0) bounds_ = {};
  }

  bool contains(const Vec3& point) const override {
    return point[2] < top_.height_at(point) && point[2] > bottom_.height_at(point) && is_within_outline(point);
  }

  Box bounds() const override { return bounds_; }

  bool is_beyond_rim(const Vec3& point) const override {
    return std::isnan(top_.height_at(point) + bottom_.height_at(point)) || !is_within_outline(point);
  }

  std::vector<Facet> facets(const Vec3& offset) const override {
    std::vector<Facet> facets;
    const auto add_wall = [&](const Vec3& a, const Vec3& b) {
      const auto at = [&offset](const Vec3& plan, double z) { return Vec3{plan[0], plan[1], z} + offset; };
      facets.push_back({at(a, bounds_.low[2]), at(b, bounds_.low[2]), at(b, bounds_.high[2]), at(a, bounds_.high[2])});
    };
    for (const HeightGrid* surface : {&top_, &bottom_}) {
      for (Facet& triangle : surface->triangles(bounds_, offset)) facets.push_back(std::move(triangle));
      for (const auto& [start, end] : surface->rim()) add_wall(start, end);
    }
    if (outline_) {
      for (const Facet& edge : outline_->facets({})) add_wall(edge[0], edge[1]);
    }
    return facets;
  }

 private:
  bool is_within_outline(const Vec3& point) const { return !outline_ || outline_->contains({point[0], point[1]}); }

  /// Of the part of a surface over the terrain's rectangle.
  Box extent_of(const HeightGrid& surface) const {
    const std::array<Plane, 4> walls{Plane{-Vec3::axis(0), bounds_.low}, Plane{-Vec3::axis(1), bounds_.low},
                                     Plane{Vec3::axis(0), bounds_.high}, Plane{Vec3::axis(1), bounds_.high}};
    Box extent;
    for (Facet& triangle : surface.triangles(bounds_, {}))
      extent.include(Box::around(clip(std::move(triangle), walls, 0)));
    return extent;
  }

  HeightGrid top_;
  HeightGrid bottom_;
  ShapePointer outline_;
  Box bounds_;
};

}  // namespace

ShapePointer terrain_shape(HeightGrid top, HeightGrid bottom, const std::vector<Vec3>& outline) {
  return std::make_shared<Terrain>(std::move(top), std::move(bottom), outline);
}

}  // namespace talus
