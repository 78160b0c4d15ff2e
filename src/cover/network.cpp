#include "cover/network.hpp"

#include "cover/ghost_owners.hpp"
#include "cover/patches.hpp"

namespace talus {
namespace {

/// Of a facet; in 2D, both ends are one point.
struct Edge {
  Vec3 from;
  Vec3 to;

  Edge(const Facet& facet, std::size_t index)
      : from(facet[index]), to(facet.size() == 2 ? from : facet[(index + 1) % facet.size()]) {}

  Vec3 at(double share) const { return from + share * (to - from); }
};

/// A stretch of a crack's edge, in shares of its length, along which something else ends.
struct Touch {
  int edge = 0;
  double from = 0;
  double to = 1;
  /// The other crack and its edge.
  int other = -1;
  int other_edge = 0;
};

/// One with the model's surface, for a crack by its owner's index.
struct Outcrop {
  int crack;
  Touch touch;
  Vec3 normal;
  Boundary::Set boundaries;
};

std::optional<Touch> overlap(const Edge& edge, const Edge& other, int dimension, double tolerance) {
  if (dimension == 2) return norm(edge.from - other.from) <= tolerance ? std::optional(Touch{}) : std::nullopt;
  const Vec3 along = edge.to - edge.from;
  const Vec3 other_along = other.to - other.from;
  const double squared = dot(along, along);
  const bool is_longer = squared >= dot(other_along, other_along);
  const Vec3& line = is_longer ? along : other_along;
  const Vec3& start = is_longer ? edge.from : other.from;
  for (const Vec3& end : {is_longer ? other.from : edge.from, is_longer ? other.to : edge.to}) {
    const Vec3 off = cross(line, end - start);
    if (dot(off, off) >= tolerance * tolerance * dot(line, line)) return {};
  }
  const double first = dot(other.from - edge.from, along) / squared;
  const double second = dot(other.to - edge.from, along) / squared;
  const Touch touch{.from = std::max(std::min(first, second), 0.0), .to = std::min(std::max(first, second), 1.0)};
  return (touch.to - touch.from) * std::sqrt(squared) > tolerance ? std::optional(touch) : std::nullopt;
}

Vec3 outward_at(const Crack& crack, int index) {
  const Edge edge(crack.facet, index);
  const Vec3 away = edge.at(0.5) - mean_point(crack.facet);
  const Vec3 across = cross(crack.facet.size() == 2 ? Vec3::axis(2) : edge.to - edge.from, crack.normal);
  return std::copysign(1 / norm(across), dot(across, away)) * across;
}

class NetworkBuilder {
 public:
  NetworkBuilder(const Painting& painting, const Cover& cover, const std::vector<int>& kinds)
      : cover_(cover),
        kinds_(kinds),
        tolerance_(painting.clearance()),
        corners_(cover.dimension + 1),
        patches_(cover.cracks.size() * corners_) {
    std::vector<Box> boxes;
    for (int crack = 0; crack < std::ssize(cover.cracks); ++crack) {
      if (is_hairline(painting, cover.cracks[crack])) continue;
      members_.push_back(crack);
      boxes.push_back(Box::around(cover.cracks[crack].facet));
    }
    index_ = BoxIndex(boxes);
  }

  Network build(const Ranks& ranks) {
    const int owned = cover_.owned_cracks;
    const std::vector<Halo::Owner> owners = ghost_owners(
        ranks, owned, static_cast<int>(cover_.cracks.size()),
        [this](int crack) { return cover_.key_of(cover_.cracks[crack]); },
        [this](int crack) { return cover_.cell_of(cover_.cracks[crack].elements[0]).owner; });
    find_outcrops(ranks, owners);
    for (const int crack : members_) follow_edges(crack);
    return {Halo(ranks, owned, owners), find_leaders(), std::move(junctions_)};
  }

 private:
  /// Calls `take` with each crack that has an edge along one of a facet's, and with that stretch of the facet's edge
  /// or of its own.
  template <class Take>
  void for_each_touch(const Facet& facet, bool on_their_edge, const Take& take) const {
    for (const int member : index_.touching(Box::around(facet).grown(tolerance_))) {
      const Facet& theirs = cover_.cracks[members_[member]].facet;
      if (&theirs == &facet) continue;
      const auto& [first, second] = on_their_edge ? std::tie(theirs, facet) : std::tie(facet, theirs);
      for (int a = 0; a < std::ssize(first); ++a) {
        for (int b = 0; b < std::ssize(second); ++b) {
          if (const auto touch = overlap(Edge(first, a), Edge(second, b), cover_.dimension, tolerance_))
            take(Touch{a, touch->from, touch->to, members_[member], b});
        }
      }
    }
  }

  /// Only its owner knows a face of the surface, and tells the owners of the cracks that end on it.
  void find_outcrops(const Ranks& ranks, const std::vector<Halo::Owner>& owners) {
    std::map<int, std::vector<Outcrop>> outgoing;
    for (const SurfaceFace& face : cover_.surface) {
      for_each_touch(face.facet, true, [&](const Touch& touch) {
        if (touch.other < cover_.owned_cracks)
          return outcrops_[touch.other].push_back({touch.other, touch, face.normal, face.boundaries});
        const Halo::Owner owner = owners[touch.other - cover_.owned_cracks];
        outgoing[owner.rank].push_back({owner.index, touch, face.normal, face.boundaries});
      });
    }
    for (const auto& [sender, sent] : ranks.exchange(outgoing)) {
      for (const Outcrop& outcrop : sent) outcrops_[outcrop.crack].push_back(outcrop);
    }
  }

  std::span<const Outcrop> outcrops_of(int crack) const {
    const auto found = outcrops_.find(crack);
    return found == outcrops_.end() ? std::span<const Outcrop>() : found->second;
  }

  /// Cuts each edge into stretches along which the same things touch it.
  void follow_edges(int crack) {
    const Facet& facet = cover_.cracks[crack].facet;
    std::vector<Touch> touches;
    for_each_touch(facet, false, [&touches](const Touch& touch) { touches.push_back(touch); });
    for (int index = 0; index < std::ssize(facet); ++index) {
      std::vector<double> ends;
      const auto add_ends = [&](const Touch& touch) {
        if (touch.edge == index) ends.insert(ends.end(), {touch.from, touch.to});
      };
      std::ranges::for_each(touches, add_ends);
      std::ranges::for_each(outcrops_of(crack), add_ends, &Outcrop::touch);
      std::ranges::sort(ends);
      const Edge edge(facet, index);
      const double least = cover_.dimension == 2 ? 0 : tolerance_ / norm(edge.to - edge.from);
      for (std::size_t i = 1; i < ends.size(); ++i) {
        if (ends[i] - ends[i - 1] > least) connect(crack, {index, ends[i - 1], ends[i]}, touches);
      }
    }
  }

  /// Of all the cracks at a stretch, the one with the lowest key does this.
  void connect(int crack, const Touch& stretch, const std::vector<Touch>& touches) {
    const Crack& own = cover_.cracks[crack];
    const double middle = (stretch.from + stretch.to) / 2;
    const auto spans = [&](const Touch& touch) {
      return touch.edge == stretch.edge && touch.from < middle && middle < touch.to;
    };
    const Edge edge(own.facet, stretch.edge);
    Junction junction{edge.at(stretch.from), edge.at(stretch.to), {{crack, outward_at(own, stretch.edge)}}, {}};
    bool is_seam = true;
    for (const Touch& touch : touches) {
      if (!spans(touch) || junction.branches.back().crack == touch.other) continue;
      const Crack& other = cover_.cracks[touch.other];
      if (cover_.key_of(other) < cover_.key_of(own)) return;
      junction.branches.push_back({touch.other, outward_at(other, touch.other_edge)});
      is_seam = is_seam && other.sheet == own.sheet && kinds_[touch.other] == kinds_[crack];
    }
    for (std::size_t i = 1; is_seam && i < junction.branches.size(); ++i)
      join_patches(crack, junction.branches[i].crack, edge.at(middle));
    for (const Outcrop& outcrop : outcrops_of(crack)) {
      if (!spans(outcrop.touch)) continue;
      SurfaceFace& mouth = junction.mouth ? *junction.mouth : junction.mouth.emplace();
      mouth.normal += outcrop.normal;
      mouth.boundaries |= outcrop.boundaries;
    }
    if (junction.mouth) junction.mouth->normal = junction.mouth->normal / (norm(junction.mouth->normal) + 1e-300);
    if (crack < cover_.owned_cracks && (junction.mouth || !is_seam)) junctions_.push_back(std::move(junction));
  }

  /// Only at the vertices whose shape functions reach the point: a rank that needs such a patch sees all the cracks
  /// there, and so tells a seam from a junction as the others do.
  void join_patches(int crack, int next, const Vec3& point) {
    const int element = cover_.cracks[crack].elements[0];
    const Barycentric shapes = SimplexFrame(cover_.simplex_of(element)).coordinates(point);
    const auto& theirs = cover_.cell_of(cover_.cracks[next].elements[0]).vertices;
    for (int corner = 0; corner < corners_; ++corner) {
      for (int same = 0; shapes[corner] > 1e-7 && same < corners_; ++same) {
        if (theirs[same] == cover_.cell_of(element).vertices[corner])
          patches_.join(crack * corners_ + corner, next * corners_ + same);
      }
    }
  }

  std::vector<int> find_leaders() {
    return lead_patches(patches_, static_cast<int>(cover_.cracks.size()), corners_, [this](int a, int b) {
      return cover_.key_of(cover_.cracks[a]) < cover_.key_of(cover_.cracks[b]);
    });
  }

  const Cover& cover_;
  const std::vector<int>& kinds_;
  double tolerance_;
  int corners_;
  /// The cracks that are no hairlines, as the index lists them.
  std::vector<int> members_;
  BoxIndex index_;
  std::unordered_map<int, std::vector<Outcrop>> outcrops_;
  DisjointSets patches_;
  std::vector<Junction> junctions_;
};

}  // namespace

bool is_hairline(const Painting& painting, const Crack& crack) {
  const double length = crack.facet.size() == 2 ? 1 : Box::around(crack.facet).longest_edge() / 2;
  return area(crack.facet) <= painting.clearance() * length;
}

Network connect_cracks(const Ranks& ranks, const Painting& painting, const Cover& cover,
                       const std::vector<int>& kinds) {
  return NetworkBuilder(painting, cover, kinds).build(ranks);
}

}  // namespace talus
