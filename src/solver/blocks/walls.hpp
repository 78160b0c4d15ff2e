#pragma once

#include "solver/blocks/frames.hpp"

namespace talus {

using NodeShapes = std::array<double, most_nodes>;

/// What other blocks, and other ranks, need to know of a wall. Positions are local, as at time 0.
struct WallTraits {
  /// Outward.
  Vec3 normal;
  Vec3 centre;
  /// The greatest distance from there to a corner.
  double radius = 0;
  Simplex cell;
  std::array<Halo::Owner, most_nodes> nodes{};
  int block = 0;
  /// Of the sheet that it lies on; -1 on the surface.
  int sheet = -1;
  /// The stiffness of the penalty on its side (Pa/m).
  double stiffness = 0;
};

/// A piece of a convex edge of a block, in 3D.
struct Ridge {
  std::array<Vec3, 2> ends;
  /// Of the two faces.
  std::array<Vec3, 2> normals;
  /// Whether each end is a corner of the block, and not just of a cell.
  std::array<bool, 2> is_corner{};
};

/// A flat piece of a block's boundary in one element: a face of the surface, or one side of a crack.
struct Wall : WallTraits {
  Facet facet;
  int element = 0;
  int crack = -1;
  int side = 0;
  /// A wall too narrow to matter is touched, but touches nothing itself.
  bool is_narrow = false;
  /// Those on its rim, unless the other face has them.
  std::vector<Ridge> ridges;
  /// Its centre is the last of its points. After that comes one for each ridge, which only remembers for it.
  int first_point = 0;
  int end_point = 0;
};

/// A corner or the centre of a wall, where contact is sought.
struct WallPoint {
  int wall = 0;
  /// Among the points of its element.
  int place = 0;
  Vec3 point;
  /// A short way from there into the wall. The point meets the face that lies opposite the end of that.
  Vec3 inset;
  double area = 0;
  NodeShapes shapes{};
  /// On a convex edge or corner of the block: the normals of the faces that meet there. Otherwise empty.
  std::vector<Vec3> normals{};
};

/// A wall in a step.
struct SweptWall {
  struct Sweep : WallTraits {
    /// Its nodes' displacements at the step's start and end.
    std::array<std::array<Vec3, most_nodes>, 2> moved{};
    /// Where its centre is then, and a box around its path.
    std::array<Vec3, 2> centres{};
    Box box{};
    int corners = 0;
    int ridges = 0;
  };

  Sweep sweep;
  Facet facet;
  std::vector<Ridge> ridges;
};

std::vector<Box> boxes_of(const std::vector<SweptWall>& walls);

/// The walls of a rank's own elements.
class Walls {
 public:
  /// Collective.
  Walls(const Space& space, const BlockFrames& frames);

  const Space& space() const { return space_; }
  /// Steps in a surface that are lower than this do not catch (m).
  double tolerance() const { return tolerance_; }
  const std::vector<Wall>& all() const { return walls_; }
  const std::vector<WallPoint>& points() const { return points_; }
  const Wall& wall_of(int point) const { return walls_[points_[point].wall]; }
  int point_at(int element, int place) const { return first_points_[element] + place; }
  Vec3 vector_at_point(int point, const NodalValues& vectors) const;

  /// These walls in their order, and then those of other ranks whose paths come within `reach`. Collective.
  std::vector<SweptWall> sweep(const NodalValues& start, const NodalValues& end, double reach) const;

 private:
  void add_wall(const Face& face, int element, int crack, int side);
  void list_points();
  void add_points(int index);
  void find_edges();

  const Space& space_;
  double tolerance_;
  std::vector<Wall> walls_;
  std::vector<WallPoint> points_;
  /// By owned element.
  std::vector<int> first_points_;
};

/// Whether the block is convex where it passes from one wall to a neighbour that points another way.
inline bool bends_away(const WallTraits& wall, const WallTraits& next) {
  return dot(next.normal, wall.centre - next.centre) < 0 && dot(wall.normal, next.centre - wall.centre) < 0;
}

}  // namespace talus
