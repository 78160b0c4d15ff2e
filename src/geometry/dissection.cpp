#include "geometry/dissection.hpp"

#include <algorithm>

namespace talus {

Facet part_inside(const Facet& facet, const Simplex& simplex, const SimplexFrame& frame, double tolerance) {
  std::array<Plane, 4> walls{};
  for (int corner = 0; corner <= simplex.dimension; ++corner) {
    walls[corner] = {frame.outward_normal(corner), simplex.points[corner == 0 ? 1 : 0]};
    const Side side = side_of(facet, walls[corner], tolerance);
    if (side == Side::above) return {};
  }
  return clip(facet, std::span(walls).first(simplex.dimension + 1), tolerance);
}

Dissection::Dissection(const Simplex& simplex, const std::vector<const Cutter*>& cutters, double tolerance)
    : tolerance_(tolerance) {
  const SimplexFrame frame(simplex);
  std::vector<Cutter> inside;
  for (const Cutter* cutter : cutters) {
    if (side_of(simplex.corners(), cutter->plane, tolerance) != Side::across) continue;
    Facet part = part_inside(cutter->facet, simplex, frame, tolerance);
    if (!part.empty()) inside.push_back({std::move(part), cutter->plane});
  }
  grow(Polytope::of(simplex), std::move(inside));
}

int Dissection::grow(Polytope polytope, std::vector<Cutter> cutters) {
  const int node = static_cast<int>(nodes_.size());
  nodes_.emplace_back();
  while (!cutters.empty()) {
    // Neighbours in the list are neighbours in space, so the middle one halves the rest.
    const auto chosen = cutters.begin() + std::ssize(cutters) / 2;
    const Plane plane = chosen->plane;
    cutters.erase(chosen);
    auto halves = split(polytope, plane, tolerance_);
    if (!halves) continue;
    std::vector<Cutter> below;
    std::vector<Cutter> above;
    for (Cutter& cutter : cutters) {
      const Side side = side_of(cutter.facet, plane, tolerance_);
      if (side == Side::across) {
        FacetHalves parts = split(cutter.facet, plane, tolerance_);
        below.push_back({std::move(parts.below), cutter.plane});
        above.push_back({std::move(parts.above), cutter.plane});
      } else if (side != Side::on) {
        (side == Side::below ? below : above).push_back(std::move(cutter));
      }
    }
    const int lower = grow(std::move(halves->below), std::move(below));
    const int upper = grow(std::move(halves->above), std::move(above));
    nodes_[node] = {.below = lower, .above = upper, .plane = plane, .section = std::move(halves->section)};
    return node;
  }
  nodes_[node].piece = static_cast<int>(pieces_.size());
  pieces_.push_back(std::move(polytope));
  return node;
}

void Dissection::descend(int node, Facet facet, const std::function<void(int, Facet)>& take) const {
  while (nodes_[node].piece < 0) {
    const Node& fork = nodes_[node];
    const Side side = side_of(facet, fork.plane, tolerance_);
    if (side == Side::across) {
      FacetHalves parts = split(facet, fork.plane, tolerance_);
      descend(fork.below, std::move(parts.below), take);
      facet = std::move(parts.above);
    }
    const bool lower = side == Side::below || (side == Side::on && fork.plane.height(mean_point(facet)) < 0);
    node = lower ? fork.below : fork.above;
  }
  take(nodes_[node].piece, std::move(facet));
}

void Dissection::share_out(Facet facet, const std::function<void(int, Facet)>& take) const {
  descend(0, std::move(facet), take);
}

std::vector<Dissection::Contact> Dissection::contacts() const {
  std::vector<Contact> contacts;
  for (const Node& fork : nodes_) {
    if (fork.piece >= 0) continue;
    descend(fork.below, fork.section, [&](int below, Facet part) {
      descend(fork.above, std::move(part), [&](int above, Facet shared) {
        contacts.push_back({below, above, std::move(shared), fork.plane.normal});
      });
    });
  }
  return contacts;
}

}  // namespace talus
