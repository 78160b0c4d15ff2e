#include "solver/blocks/ridges.hpp"

namespace talus {
namespace {

/// The sine of the angle below which ridges run side by side; their points meet the faces then.
constexpr double least_crossing = 0.1;

/// A material point of a ridge in a step.
struct RidgePlace {
  NodeShapes shapes;
  std::array<Vec3, 2> positions;
};

RidgePlace place_on(const SweptRidge& swept, double share, int order) {
  const auto& [first, last] = swept.ridge->ends;
  const Vec3 point = first + share * (last - first);
  const Shapes shapes = Basis(swept.wall->cell, order).at(point);
  RidgePlace place{shapes.values, {point, point}};
  for (int time = 0; time < 2; ++time) {
    for (int node = 0; node < shapes.count; ++node)
      place.positions[time] += shapes.values[node] * swept.wall->moved[time][node];
  }
  return place;
}

/// A corner of a block has a point of its own, and would catch on a flush edge.
bool holds(const Ridge& ridge, double share, double tolerance) {
  const double length = norm(ridge.ends[1] - ridge.ends[0]);
  const auto margin = [&](int end) { return ridge.is_corner[end] ? tolerance : -tolerance / 4; };
  return share * length > margin(0) && (1 - share) * length > margin(1);
}

}  // namespace

bool lies_among(const Vec3& direction, std::span<const Vec3> normals) {
  const int count = static_cast<int>(normals.size());
  for (int i = 0; i < count; ++i) {
    const Vec3& a = normals[i];
    if (dot(a, direction) > same_face) return true;
    for (int j = 0; j < i; ++j) {
      const Vec3& b = normals[j];
      const Vec3 edge = cross(a, b);
      const Vec3 in_plane = direction - dot(direction, edge) / dot(edge, edge) * edge;
      if (norm(in_plane) > same_face && dot(cross(a, in_plane), edge) >= 0 && dot(cross(in_plane, b), edge) >= 0)
        return true;
      for (int k = 0; k < j; ++k) {
        const Vec3& c = normals[k];
        const double volume = dot(edge, c);
        const auto has_sign = [&](const Vec3& across) { return dot(across, direction) * volume > 0; };
        if (std::abs(volume) > 1e-6 && has_sign(edge) && has_sign(cross(b, c)) && has_sign(cross(c, a))) return true;
      }
    }
  }
  return false;
}

std::optional<Meeting> cross_ridges(const std::array<SweptRidge, 2>& pair, const BlockPath& path, int order,
                                    double tolerance) {
  const auto rotation = [&](int side, int time) { return (*path.frames[time])[pair[side].wall->block].rotation; };
  const auto span = [&](int side, int time) {
    return rotation(side, time) * (pair[side].ridge->ends[1] - pair[side].ridge->ends[0]);
  };
  std::array<Vec3, 2> normals;
  for (int time = 0; time < 2; ++time) {
    const Vec3 across = cross(span(0, time), span(1, time));
    if (norm(across) < least_crossing * norm(span(0, time)) * norm(span(1, time))) return {};
    const Vec3 outward = rotation(1, time) * (pair[1].ridge->normals[0] + pair[1].ridge->normals[1]);
    normals[time] = across / std::copysign(norm(across), dot(across, outward));
  }
  const std::array own_normals{transpose(rotation(0, 1)) * -normals[1], transpose(rotation(1, 1)) * normals[1]};
  if (dot(normals[0], normals[1]) <= 0 || !lies_among(own_normals[0], pair[0].ridge->normals) ||
      !lies_among(own_normals[1], pair[1].ridge->normals))
    return {};
  std::array shares{0.5, 0.5};
  // The second round corrects the places for strain and for the turn in the step.
  for (int round = 0;; ++round) {
    const std::array places{place_on(pair[0], shares[0], order), place_on(pair[1], shares[1], order)};
    const std::array offsets{places[0].positions[0] - places[1].positions[0],
                             places[0].positions[1] - places[1].positions[1]};
    const std::array gaps{dot(offsets[0], normals[0]), dot(offsets[1], normals[1])};
    if (round == 2) {
      const auto is_face = [&](int side) {
        return std::ranges::any_of(pair[side].ridge->normals,
                                   [&](const Vec3& normal) { return dot(normal, own_normals[side]) > same_face; });
      };
      return Meeting{0,          *pair[1].wall, places[0].shapes,        places[1].shapes,
                     normals[0], gaps,          offsets[1] - offsets[0], is_face(0) && is_face(1)};
    }
    const double time = gaps[0] > tolerance && gaps[1] < 0 ? gaps[0] / (gaps[0] - gaps[1]) : 1;
    const Vec3 offset = offsets[0] + time * (offsets[1] - offsets[0]);
    const Vec3 across = cross(span(0, 1), span(1, 1));
    for (int side = 0; side < 2; ++side) {
      const double share = shares[side] - dot(cross(offset, span(1 - side, 1)), across) / dot(across, across);
      if (round == 0 ? std::abs(share - 0.5) > 1 + tolerance / norm(span(side, 1))
                     : !holds(*pair[side].ridge, share, tolerance))
        return {};
      shares[side] = std::clamp(share, 0.0, 1.0);
    }
  }
}

}  // namespace talus
