#include "output/field_grid.hpp"

#include "cover/bodies.hpp"

namespace talus {
namespace {

/// Viewers expect corners in right-handed order.
Simplex oriented(Simplex simplex) {
  auto& points = simplex.points;
  const Vec3 third = simplex.dimension == 3 ? points[3] - points[0] : Vec3::axis(2);
  if (dot(cross(points[1] - points[0], points[2] - points[0]), third) < 0) std::swap(points[0], points[1]);
  return simplex;
}

}  // namespace

FieldGrid::FieldGrid(const Space& space, Kind kind)
    : space_(space), kind_(kind), corners_(space.dimension() + (kind == Kind::ground ? 1 : 0)) {
  cells_ = kind == Kind::ground ? lay_out_ground() : lay_out_fractures();
  first_points_.push_back(points_.size());
  cells_.labels["rank"].assign(cells_.corners.size() / corners_, space.ranks().rank());
  order_ = PointOrder::by_rank(space.ranks(), points_.size());
}

FieldGroup FieldGrid::write_geometry(Hdf5File& file, FieldGroup group) const {
  std::vector<double> positions;
  for (const Vec3& point : points_) std::ranges::copy(space_.position(point).components, std::back_inserter(positions));
  std::vector<long long> corners = cells_.corners;
  for (long long& corner : corners) corner = order_.row_of(corner);
  group.is_of_fractures = kind_ == Kind::fractures;
  group.write("points", order_.arranged(std::move(positions), 3), 3, file);
  group.write("cells", corners, corners_, file);
  for (const auto& [name, numbers] : cells_.labels) group.write(name, numbers, 1, file);
  return group;
}

FieldGrid::Cells FieldGrid::lay_out_ground() {
  using enum ResultField;
  const Case& model = space_.model();
  for (const ResultField field : result_fields(model)) {
    if (field == ux) arrays_.push_back({"displacement", {ux, uy, uz}});
    if (field == qx) arrays_.push_back({"flux", {qx, qy, qz}});
    if (field == vx) arrays_.push_back({"velocity", {vx, vy, vz}});
    if (field == ax) arrays_.push_back({"acceleration", {ax, ay, az}});
    if (field == mode_x) arrays_.push_back({"mode", {mode_x, mode_y, mode_z}});
    const bool is_component =
        field <= uz || (field >= qx && field <= qz) || (field >= vx && field <= az) || field >= mode_x;
    if (!is_component) arrays_.push_back({std::string(info(field).name), {field}});
  }
  if (model.any_stage(&StageType::Work::strength_reduction)) arrays_.push_back({"mechanism", {mx, my, mz}});

  const Cover& cover = space_.cover();
  const Bodies blocks = model.fractures.empty() ? Bodies() : find_blocks(space_.ranks(), cover);
  Cells cells;
  std::vector<long long>& regions = cells.labels["region"];
  std::vector<long long>* in_blocks = model.fractures.empty() ? nullptr : &cells.labels["block"];
  for (int element = 0; element < cover.owned_elements; ++element) {
    first_points_.push_back(points_.size());
    std::map<Vec3, long long> indices;
    for (const Simplex& piece : cover.pieces_of(element)) {
      const Simplex turned = oriented(piece);
      for (const Vec3& corner : turned.corners()) {
        const auto [found, is_new] = indices.try_emplace(corner, points_.size());
        if (is_new) points_.push_back(corner);
        cells.corners.push_back(found->second);
      }
      regions.push_back(cover.elements[element].region);
      if (in_blocks != nullptr) in_blocks->push_back(blocks.body_of[element]);
    }
  }
  return cells;
}

FieldGrid::Cells FieldGrid::lay_out_fractures() {
  for (const ResultField field : fracture_fields(space_.model()))
    arrays_.push_back({std::string(info(field).name), {field}});
  Cells cells;
  std::vector<long long>& fractures = cells.labels["fracture"];
  for (const Crack& crack : std::span(space_.cover().cracks).first(space_.cover().owned_cracks)) {
    const auto first = std::ssize(points_);
    first_points_.push_back(first);
    points_.insert(points_.end(), crack.facet.begin(), crack.facet.end());
    for (auto last = first + corners_ - 1; last < std::ssize(points_); ++last) {
      cells.corners.push_back(first);
      if (corners_ == 3) cells.corners.push_back(last - 1);
      cells.corners.push_back(last);
      fractures.push_back(space_.model().part_of(crack.sheet).fracture);
    }
  }
  return cells;
}

FieldGrid::Values FieldGrid::sample(const FieldSampler& sampler) const {
  Values values(arrays_.size());
  for (int item = 0; item + 1 < std::ssize(first_points_); ++item) {
    const auto points = std::span(points_).subspan(first_points_[item], first_points_[item + 1] - first_points_[item]);
    for (const FieldSample& sample :
         kind_ == Kind::ground ? sampler.at_whole(item, points) : sampler.on_whole_crack(item, points)) {
      for (std::size_t i = 0; i < arrays_.size(); ++i) {
        for (const ResultField field : arrays_[i].fields) values[i].push_back(sample[field]);
      }
    }
  }
  return values;
}

FieldGroup FieldGrid::write(FieldGroup group, Values values, Hdf5File& file) const {
  group.is_of_fractures = kind_ == Kind::fractures;
  for (std::size_t i = 0; i < arrays_.size(); ++i) {
    const auto columns = static_cast<int>(arrays_[i].fields.size());
    group.write(arrays_[i].name, order_.arranged(std::move(values[i]), columns), columns, file);
  }
  file.set_attribute(group.path(), "time", group.time);
  return group;
}

bool FieldGrid::serialize_order(Archive& archive) {
  const std::size_t items = first_points_.size() - 1;
  const auto count_of = [this](std::size_t item) {
    return static_cast<double>(first_points_[item + 1] - first_points_[item]);
  };
  // For each element or crack: its first row, and the number of its points.
  std::vector<double> runs;
  for (std::size_t item = 0; item < items; ++item)
    runs.insert(runs.end(), {static_cast<double>(order_.row_of(first_points_[item])), count_of(item)});
  const bool is_ground = kind_ == Kind::ground;
  archive.spread(is_ground ? "ground_rows" : "fracture_rows", is_ground ? Items::whole_elements : Items::whole_cracks,
                 runs);
  if (!archive.is_loading()) return true;
  bool fits = true;
  std::vector<long long> rows;
  for (std::size_t item = 0; item < items; ++item) {
    fits = fits && runs.at(2 * item + 1) == count_of(item);
    for (int point = 0; point < count_of(item); ++point) rows.push_back(std::llround(runs[2 * item]) + point);
  }
  if (space_.ranks().any(!fits)) return false;
  order_ = PointOrder(space_.ranks(), std::move(rows));
  return true;
}

}  // namespace talus
