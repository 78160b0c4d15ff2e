#pragma once

#include "model/case.hpp"

namespace talus {

/// Tells which region holds a point, as the case's regions are painted in their order.
class RegionMap {
 public:
  /// The label of a point that no region has ever held. Any other label is a region, perhaps a void.
  static constexpr int outside = -1;

  explicit RegionMap(const Case& model) : regions_(model.regions) {
    for (const Region& region : regions_) bounds_.push_back(region.shape->bounds());
  }

  bool is_ground(int label) const { return label != outside && !regions_[label].is_void(); }

  /// In the case's coordinates.
  int label_at(const Vec3& position) const {
    int label = outside;
    for (int index = 0; index < std::ssize(regions_); ++index) {
      const Region& region = regions_[index];
      const bool applies = region.is_void() ? label != outside : !region.inside || is_ground(label);
      if (applies && bounds_[index].contains(position) && region.shape->contains(position)) label = index;
    }
    return label;
  }

 private:
  const std::vector<Region>& regions_;
  std::vector<Box> bounds_;
};

}  // namespace talus
