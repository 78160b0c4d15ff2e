#pragma once

#include <memory>
#include <vector>

#include "geometry/box.hpp"

namespace talus {

/// A search tree over a list of boxes.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes = {});

  /// The positions in the list of the boxes that touch `box`, in rising order.
  std::vector<int> touching(const Box& box) const;
  /// The position of the box nearest to `point`, or -1 if there are none.
  int nearest(const Vec3& point) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace talus
