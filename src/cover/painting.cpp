#include "cover/painting.hpp"

namespace talus {

Painting::Painting(const Case& model) : model_(model), tolerance_(model.tolerance()), regions_(model) {
  for (const Region& region : model.regions) {
    for (Facet& facet : region.shape->facets(-origin())) add_cutter(std::move(facet));
  }
  sheet_of_cutter_.assign(cutters_.size(), -1);
  for (int sheet = 0; sheet < std::ssize(model.sheets); ++sheet) {
    Facet facet = model.sheets[sheet].facet;
    for (Vec3& corner : facet) corner -= origin();
    add_cutter(std::move(facet));
    sheet_of_cutter_.resize(cutters_.size(), sheet);
  }
  std::vector<Box> boxes;
  boxes.reserve(cutters_.size());
  for (const auto& cutter : cutters_) boxes.push_back(Box::around(cutter.facet));
  index_ = BoxIndex(boxes);
}

void Painting::add_cutter(Facet facet) {
  const Box box = Box::around(facet);
  const double least_area = model_.dimension() == 2 ? tolerance_ : tolerance_ * box.longest_edge();
  if (area(facet) <= least_area || !box.overlaps(bounds().grown(tolerance_))) return;
  const Plane plane = plane_of(facet);
  cutters_.push_back({std::move(facet), plane});
}

std::vector<Painting::Layer> Painting::layers_above(const Vec3& point, const Standing& standing) const {
  const int up = model_.surroundings.up();
  Vec3 probe = point;
  probe[up] = std::max(bounds().high[up], point[up]);
  std::vector<double> heights{point[up], probe[up]};
  for (const auto* cutter : cutters_near({point, probe})) {
    if (std::abs(cutter->plane.normal[up]) < 1e-12) continue;
    const double height = point[up] - cutter->plane.height(point) / cutter->plane.normal[up];
    if (height > point[up] && height < probe[up]) heights.push_back(height);
  }
  std::ranges::sort(heights);
  std::vector<Layer> layers;
  for (std::size_t i = 1; i < heights.size(); ++i) {
    if (heights[i] - heights[i - 1] <= tolerance_) continue;
    probe[up] = (heights[i - 1] + heights[i]) / 2;
    const int label = label_at(probe);
    if (!is_ground(label) || !standing.has(label)) continue;
    if (!layers.empty() && layers.back().region == label && heights[i - 1] - layers.back().top <= clearance()) {
      layers.back().top = heights[i];
    } else {
      layers.push_back({heights[i - 1], heights[i], label});
    }
  }
  return layers;
}

std::vector<const Dissection::Cutter*> Painting::cutters_near(const Box& box) const {
  std::vector<const Dissection::Cutter*> near;
  for (const int index : index_.touching(box.grown(tolerance_))) near.push_back(&cutters_[index]);
  return near;
}

int Painting::sheet_of(const Dissection::Cutter& cutter) const { return sheet_of_cutter_[&cutter - cutters_.data()]; }

void Painting::for_each_visible(const std::function<void(const Facet&, const Vec3&, int, int)>& take) const {
  for (const auto& [whole, plane] : cutters_) {
    std::vector<Facet> pieces{whole};
    for (const auto* other : cutters_near(Box::around(whole))) {
      if (side_of(whole, other->plane, tolerance_) != Side::across) continue;
      const Box reach = Box::around(other->facet).grown(tolerance_);
      for (std::size_t i = 0, count = pieces.size(); i < count; ++i) {
        if (!reach.overlaps(Box::around(pieces[i])) || side_of(pieces[i], other->plane, tolerance_) != Side::across)
          continue;
        FacetHalves halves = split(pieces[i], other->plane, tolerance_);
        pieces[i] = std::move(halves.below);
        pieces.push_back(std::move(halves.above));
      }
    }
    for (const Facet& piece : pieces) {
      const int behind = label_at(mean_point(piece) - clearance() * plane.normal);
      const int before = label_at(mean_point(piece) + clearance() * plane.normal);
      if (behind != before) take(piece, plane.normal, behind, before);
    }
  }
}

}  // namespace talus
