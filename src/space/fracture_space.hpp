#pragma once

#include "cover/network.hpp"
#include "geometry/quadrature.hpp"
#include "material/fracture_retention.hpp"
#include "space/numbering.hpp"

namespace talus {

class Space;

/// The pressure on the cracks. It is linear in the cell of a crack's first element, on patches of its own, and does not
/// vary across the crack's plane; so a node stands for the foot of its vertex on that plane.
class FractureSpace {
 public:
  /// It asks `space` only for its cover and its rules. Collective.
  explicit FractureSpace(const Space& space);

  /// Its items are the cracks.
  const Numbering& nodes() const { return nodes_; }
  const std::vector<Junction>& junctions() const { return network_.junctions; }
  const Vec3& point_of(int node) const { return points_[node]; }
  /// The integral of each node's shape function over the fractures.
  const std::vector<double>& nodal_areas() const { return nodal_areas_; }

  SimplexFrame frame_of(int crack) const;
  double area_of(int crack) const;
  /// The integral over a crack of each of its nodes' shape functions.
  const Barycentric& shares_of(int crack) const { return shares_[crack]; }
  FractureRetention retention_of(int crack) const;
  FractureRetention retention_at(int node) const { return retention_of(nodes_.element_at(node)); }
  /// On any rank.
  bool is_always_saturated() const { return is_always_saturated_; }

  /// The points at which the walls touch, and where a crack's lie among those of all. None without mechanics.
  std::span<const WeightedPoint> contact_rule(int crack) const {
    return std::span(contact_points_).subspan(first_points_[crack], first_points_[crack + 1] - first_points_[crack]);
  }
  std::size_t first_point(int crack) const { return first_points_[crack]; }
  std::size_t contact_points() const { return contact_points_.size(); }

 private:
  void measure_cracks(const Space& space);

  const Case& model_;
  const Cover& cover_;
  /// By crack: the material whose retention it follows, or a negative number for the other two ways.
  std::vector<int> kinds_;
  Network network_;
  Numbering nodes_;
  bool is_always_saturated_;
  std::vector<Vec3> points_;
  std::vector<Barycentric> shares_;
  std::vector<double> nodal_areas_;
  std::vector<WeightedPoint> contact_points_;
  std::vector<std::size_t> first_points_{0};
};

}  // namespace talus
