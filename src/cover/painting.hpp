#pragma once

#include "geometry/box_index.hpp"
#include "geometry/dissection.hpp"
#include "model/region_map.hpp"

namespace talus {

/// The case's regions, painted in their order. Here and in the whole cover, points are local: they count from the
/// model's lower corner, since survey coordinates would spend seven digits before the point.
class Painting {
 public:
  static constexpr int outside = RegionMap::outside;

  explicit Painting(const Case& model);

  const Case& model() const { return model_; }
  /// Of local points, in the case's coordinates.
  const Vec3& origin() const { return model_.bounds.low; }
  Box bounds() const { return model_.bounds.moved(-origin()); }
  /// Points closer than this touch.
  double tolerance() const { return tolerance_; }
  /// A step that takes a point from a surface clear to one side of it.
  double clearance() const { return 4 * tolerance_; }

  int label_at(const Vec3& point) const { return regions_.label_at(point + origin()); }
  bool is_ground(int label) const { return regions_.is_ground(label); }

  /// A stretch of an upright line that lies in one region.
  struct Layer {
    double bottom;
    double top;
    int region;
  };
  /// The ground that stands over a point, from there upwards.
  std::vector<Layer> layers_above(const Vec3& point, const Standing& standing) const;

  /// The facets of regions and sheets that may touch a box.
  std::vector<const Dissection::Cutter*> cutters_near(const Box& box) const;
  bool has_sheets() const { return !sheet_of_cutter_.empty() && sheet_of_cutter_.back() >= 0; }
  /// The index of the sheet that a cutter is, or -1.
  int sheet_of(const Dissection::Cutter& cutter) const;

  /// Calls `take` with each piece of surface between two labels: the facet, its normal, and the labels behind and
  /// before it. Pieces may come twice.
  void for_each_visible(
      const std::function<void(const Facet&, const Vec3& normal, int behind, int before)>& take) const;

 private:
  void add_cutter(Facet facet);

  const Case& model_;
  double tolerance_;
  RegionMap regions_;
  std::vector<Dissection::Cutter> cutters_;
  std::vector<int> sheet_of_cutter_;
  BoxIndex index_;
};

}  // namespace talus
