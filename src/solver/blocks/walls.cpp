#include "solver/blocks/walls.hpp"

#include "geometry/box_index.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// Of the finest cells.
constexpr double tolerance_share = 2e-3;
/// In the modulus over the cell's size: each of two walls gives way like a twentieth of its cell.
constexpr double penalty = 20;
/// In tolerances.
constexpr double speck_size = 20;
/// The cosine between normals that count as the same.
constexpr double flat = 0.99999;
/// Of the two faces of a ridge, the one whose normal is less far along this has it. No rounding decides that.
constexpr Vec3 askew{0.5377, 0.8622, 0.3188};

Vec3 centroid_of(const Facet& facet) {
  if (facet.size() <= 3) return mean_point(facet);
  Vec3 moment;
  double whole = 0;
  for (std::size_t i = 1; i + 1 < facet.size(); ++i) {
    const std::array triangle{facet[0], facet[i], facet[i + 1]};
    moment += area(triangle) * mean_point(triangle);
    whole += area(triangle);
  }
  return moment / whole;
}

/// The least distance from the centre to the rim.
double half_width(const Wall& wall) {
  double least = HUGE_VAL;
  for (const Plane& rim : rim_planes(wall.facet)) least = std::min(least, std::abs(rim.height(wall.centre)));
  return least;
}

/// With the rest at the centre, this is Simpson's rule on a segment, and exact for quadratics on a triangle.
double corner_area(const Wall& wall, std::size_t corner) {
  const Facet& facet = wall.facet;
  if (facet.size() == 2) return area(facet) / 6;
  const auto fan = [&](std::size_t first) {
    return area(std::array{wall.centre, facet[first % facet.size()], facet[(first + 1) % facet.size()]});
  };
  return (fan(corner) + fan(corner + facet.size() - 1)) / 8;
}

/// The walls as they lie at time 0.
class Neighbours {
 public:
  explicit Neighbours(std::vector<SweptWall> walls) : walls_(std::move(walls)), index_(boxes_of(walls_)) {}

  /// A wall's own normal, and those of the faces to which its block bends away within `near` of a point.
  std::vector<Vec3> normals_at(const Wall& wall, const Vec3& point, double near) const {
    std::vector<Vec3> normals{wall.normal};
    for (const int found : index_.touching(Box{point, point}.grown(near))) {
      const WallTraits& other = walls_[found].sweep;
      const auto is_same = [&other](const Vec3& normal) { return dot(normal, other.normal) > flat; };
      if (other.block == wall.block && std::ranges::none_of(normals, is_same) && bends_away(wall, other) &&
          dot(wall.normal, other.normal) > -flat && distance(walls_[found].facet, point) < near)
        normals.push_back(other.normal);
    }
    return normals;
  }

 private:
  std::vector<SweptWall> walls_;
  BoxIndex index_;
};

/// Adds the walls of other ranks that come near the box around this rank's.
void add_foreign(const Ranks& ranks, int dimension, double reach, std::vector<SweptWall>& walls) {
  Box own;
  for (const SweptWall& wall : walls) own.include(wall.sweep.box.grown(reach));
  std::vector<double> ends(6UL * ranks.size());
  add_at(ends, 2 * ranks.rank(), 3, own.low);
  add_at(ends, 2 * ranks.rank() + 1, 3, own.high);
  ranks.sum(ends);
  std::map<int, std::vector<SweptWall::Sweep>> sweeps;
  std::map<int, std::vector<Vec3>> corners;
  std::map<int, std::vector<Ridge>> ridges;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const Box box{vector_at(ends, 2 * rank, 3), vector_at(ends, 2 * rank + 1, 3)};
    if (rank == ranks.rank() || box.empty() || !box.overlaps(own)) continue;
    for (const SweptWall& wall : walls) {
      if (!box.overlaps(wall.sweep.box)) continue;
      sweeps[rank].push_back(wall.sweep);
      corners[rank].insert(corners[rank].end(), wall.facet.begin(), wall.facet.end());
      ridges[rank].insert(ridges[rank].end(), wall.ridges.begin(), wall.ridges.end());
    }
  }
  sweeps = ranks.exchange(sweeps);
  corners = ranks.exchange(corners);
  if (dimension == 3) ridges = ranks.exchange(ridges);
  for (const auto& [rank, sent] : sweeps) {
    auto corner = corners[rank].begin();
    auto ridge = ridges[rank].begin();
    for (const SweptWall::Sweep& sweep : sent) {
      walls.push_back({sweep, Facet(corner, corner + sweep.corners), std::vector(ridge, ridge + sweep.ridges)});
      corner += sweep.corners;
      ridge += sweep.ridges;
    }
  }
}

}  // namespace

std::vector<Box> boxes_of(const std::vector<SweptWall>& walls) {
  std::vector<Box> boxes(walls.size());
  std::ranges::transform(walls, boxes.begin(), [](const SweptWall& wall) { return wall.sweep.box; });
  return boxes;
}

Walls::Walls(const Space& space, const BlockFrames& frames)
    : space_(space), tolerance_(tolerance_share * space.model().cover.finest_size()) {
  const Cover& cover = space.cover();
  for (const SurfaceFace& face : cover.surface) add_wall(face, face.element, -1, 0);
  for (int crack = 0; crack < std::ssize(cover.cracks); ++crack) {
    const auto& elements = cover.cracks[crack].elements;
    for (int side = 0; side < 2 && elements[0] != elements[1]; ++side) {
      if (cover.owns(elements[side])) add_wall(cover.cracks[crack], elements[side], crack, side);
    }
  }
  // The points of an element must come in the same order on any partition.
  std::ranges::sort(walls_, {}, [](const Wall& wall) { return std::tie(wall.element, wall.centre, wall.normal); });
  for (Wall& wall : walls_) {
    wall.block = frames.block_of()[wall.element];
    // A speck has no other walls to stand on.
    wall.is_narrow = half_width(wall) < tolerance_ && frames.size_of(wall.block) > speck_size * tolerance_;
  }
  list_points();
  find_edges();
}

void Walls::add_wall(const Face& face, int element, int crack, int side) {
  if (!(area(face.facet) > 0)) return;
  Wall& wall = walls_.emplace_back();
  wall.facet = face.facet;
  wall.normal = side == 0 ? face.normal : -face.normal;
  wall.centre = centroid_of(face.facet);
  for (const Vec3& corner : face.facet) wall.radius = std::max(wall.radius, norm(corner - wall.centre));
  wall.cell = space_.cover().simplex_of(element);
  const Numbering& nodes = space_.nodes(displacement);
  std::ranges::transform(nodes.of(element), wall.nodes.begin(), [&nodes](int node) { return nodes.owner_of(node); });
  wall.sheet = crack < 0 ? -1 : space_.cover().cracks[crack].sheet;
  wall.stiffness =
      penalty * space_.material_of(element).elasticity.oedometric() / Box::around(wall.cell.corners()).longest_edge();
  wall.element = element;
  wall.crack = crack;
  wall.side = side;
}

void Walls::list_points() {
  points_.clear();
  first_points_.assign(space_.cover().owned_elements, -1);
  for (int index = 0; index < std::ssize(walls_); ++index) add_points(index);
}

void Walls::add_points(int index) {
  Wall& wall = walls_[index];
  const Basis basis = space_.basis_of(wall.element);
  const double width = half_width(wall);

  wall.first_point = static_cast<int>(points_.size());
  if (first_points_[wall.element] < 0) first_points_[wall.element] = wall.first_point;
  const auto add = [&](const Vec3& point, double share) {
    points_.push_back({index, static_cast<int>(points_.size()) - first_points_[wall.element], point,
                       std::min(0.5, tolerance_ / width) * (wall.centre - point), share, basis.at(point).values});
  };
  double rest = area(wall.facet);
  for (std::size_t corner = 0; corner < wall.facet.size(); ++corner) {
    add(wall.facet[corner], corner_area(wall, corner));
    rest -= points_.back().area;
  }
  add(wall.centre, rest);
  wall.end_point = static_cast<int>(points_.size());
  for (const Ridge& ridge : wall.ridges) add(mean_point(ridge.ends), area(wall.facet) / 2);
}

/// A narrow wall may lie between a point and the true edge, so faces count from a little way off.
void Walls::find_edges() {
  const double near = 2.5 * tolerance_;
  const NodalValues unmoved = space_.zeros(displacement);
  const Neighbours neighbours(sweep(unmoved, unmoved, near));
  for (Wall& wall : walls_) {
    for (std::size_t i = 0; space_.dimension() == 3 && i < wall.facet.size(); ++i) {
      const std::array ends{wall.facet[i], wall.facet[(i + 1) % wall.facet.size()]};
      const std::vector<Vec3> normals = neighbours.normals_at(wall, mean_point(ends), 1e-3 * tolerance_);
      if (normals.size() != 2 || dot(normals[1] - normals[0], askew) < 0 || norm(ends[1] - ends[0]) < 0.01 * tolerance_)
        continue;
      const auto is_corner = [&](const Vec3& end) { return neighbours.normals_at(wall, end, near).size() > 2; };
      wall.ridges.push_back({ends, {normals[0], normals[1]}, {is_corner(ends[0]), is_corner(ends[1])}});
    }
  }
  list_points();
  for (WallPoint& point : points_) {
    std::vector<Vec3> normals = neighbours.normals_at(walls_[point.wall], point.point, near);
    if (normals.size() > 1) point.normals = std::move(normals);
  }
}

Vec3 Walls::vector_at_point(int point, const NodalValues& vectors) const {
  Vec3 sum;
  const double* shape = points_[point].shapes.data();
  for (const int node : space_.nodes(displacement).of(wall_of(point).element))
    sum += *shape++ * vector_at(vectors, node, space_.dimension());
  return sum;
}

std::vector<SweptWall> Walls::sweep(const NodalValues& start, const NodalValues& end, double reach) const {
  std::vector<SweptWall> swept;
  swept.reserve(walls_.size());
  for (const Wall& wall : walls_) {
    SweptWall::Sweep& own = swept.emplace_back(SweptWall{{wall}, wall.facet, wall.ridges}).sweep;
    own.corners = static_cast<int>(wall.facet.size());
    own.ridges = static_cast<int>(wall.ridges.size());
    for (int time = 0; time < 2; ++time) {
      const NodalValues& moved = time == 0 ? start : end;
      std::ranges::transform(space_.nodes(displacement).of(wall.element), own.moved[time].begin(),
                             [&](int node) { return vector_at(moved, node, space_.dimension()); });
      // The centre is the last point.
      for (int point = wall.first_point; point < wall.end_point; ++point)
        own.box.include(own.centres[time] = points_[point].point + vector_at_point(point, moved));
    }
  }
  if (space_.ranks().size() > 1) add_foreign(space_.ranks(), space_.dimension(), reach, swept);
  return swept;
}

}  // namespace talus
