#include "geometry/box_index.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace talus {
namespace {

namespace index = boost::geometry::index;
using TreePoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using TreeBox = boost::geometry::model::box<TreePoint>;
using Item = std::pair<TreeBox, int>;

TreePoint tree_point(const Vec3& point) { return {point[0], point[1], point[2]}; }
TreeBox tree_box(const Box& box) { return {tree_point(box.low), tree_point(box.high)}; }

}  // namespace

struct BoxIndex::Tree {
  index::rtree<Item, index::linear<8>> items;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (const Box& box : boxes) items.emplace_back(tree_box(box), static_cast<int>(items.size()));
  tree_ = std::make_shared<const Tree>(Tree{{items.begin(), items.end()}});
}

std::vector<int> BoxIndex::touching(const Box& box) const {
  std::vector<int> found;
  const auto keep = [&found](const Item& item) { found.push_back(item.second); };
  tree_->items.query(index::intersects(tree_box(box)), boost::make_function_output_iterator(keep));
  std::ranges::sort(found);
  return found;
}

int BoxIndex::nearest(const Vec3& point) const {
  int found = -1;
  const auto keep = [&found](const Item& item) { found = item.second; };
  tree_->items.query(index::nearest(tree_point(point), 1), boost::make_function_output_iterator(keep));
  return found;
}

}  // namespace talus
