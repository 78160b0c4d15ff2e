#include "solver/blocks/frames.hpp"

#include "boundary/stage_conditions.hpp"
#include "cover/bodies.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// In the order of their first elements' keys.
std::vector<int> number_blocks(const Space& space, Bodies blocks) {
  struct Leader {
    std::uint64_t cell;
    int ordinal;
    int block;
  };
  const Cover& cover = space.cover();
  std::map<int, std::pair<std::uint64_t, int>> least;
  for (int element = 0; element < cover.owned_elements; ++element) {
    auto& key = least.try_emplace(blocks.body_of[element], cover.key_of(element)).first->second;
    key = std::min(key, cover.key_of(element));
  }
  std::vector<Leader> leaders;
  leaders.reserve(least.size());
  for (const auto& [block, key] : least) leaders.push_back({key.first, key.second, block});
  leaders = space.ranks().gather(leaders);
  std::ranges::sort(leaders, {}, [](const Leader& leader) { return std::pair(leader.cell, leader.ordinal); });
  std::vector<int> numbers(blocks.count, -1);
  for (int next = 0; const Leader& leader : leaders) {
    if (numbers[leader.block] < 0) numbers[leader.block] = next++;
  }
  space.ranks().broadcast(numbers);
  for (int& block : blocks.body_of) block = numbers[block];
  return std::move(blocks.body_of);
}

Vec3 axial_vector(const Tensor& tensor) {
  return {tensor[2][1] - tensor[1][2], tensor[0][2] - tensor[2][0], tensor[1][0] - tensor[0][1]};
}

/// Rodrigues' formula.
Tensor rotation_by(const Vec3& turn) {
  const double angle = norm(turn);
  const Vec3 axis = turn / angle;
  const Tensor skew{{Vec3{0, -axis[2], axis[1]}, Vec3{axis[2], 0, -axis[0]}, Vec3{-axis[1], axis[0], 0}}};
  return Tensor::identity() + std::sin(angle) * skew + 2 * std::pow(std::sin(angle / 2), 2) * (skew * skew);
}

/// The rotation of a polar decomposition, by Newton's method. In a plane it turns about z alone.
Tensor polar_rotation(const Tensor& tensor, Tensor rotation, int dimension) {
  for (int iteration = 0; iteration < 50; ++iteration) {
    const Tensor stretch = transpose(rotation) * tensor;
    const Vec3 twist = axial_vector(stretch);
    Vec3 turn{0, 0, std::atan2(twist[2], trace(stretch))};
    if (dimension == 3) {
      const Tensor slope = trace(stretch) * Tensor::identity() + -0.5 * (stretch + transpose(stretch));
      const Tensor adjugate{{cross(slope[1], slope[2]), cross(slope[2], slope[0]), cross(slope[0], slope[1])}};
      const double determinant = dot(slope[0], adjugate[0]);
      turn = determinant > 0 && trace(stretch) > 0 ? adjugate * twist / determinant : twist / norm(twist);
      if (norm(turn) > 0.5) turn = 0.5 / norm(turn) * turn;
    }
    if (!(norm(turn) > 1e-15)) break;
    rotation = rotation * rotation_by(turn);
    if (norm(turn) < 1e-10) break;
  }
  // Rounding must not pile up into a stretch over many steps.
  return 1.5 * rotation + -0.5 * (rotation * transpose(rotation) * rotation);
}

}  // namespace

double angle_between(const Tensor& first, const Tensor& second) {
  const Tensor turn = transpose(first) * second;
  return std::atan2(norm(axial_vector(turn)), trace(turn) - 1);
}

BlockFrames::BlockFrames(const Space& space, int stage, const NodeMatrix& mass)
    : space_(space), dimension_(space.dimension()) {
  Bodies bodies = find_blocks(space.ranks(), space.cover());
  blocks_.resize(bodies.count);
  block_of_ = number_blocks(space, std::move(bodies));
  find_held(stage);
  weigh(mass);
}

void BlockFrames::find_held(int stage) {
  const StageConditions conditions(space_, stage);
  std::vector<double> faces(blocks_.size());
  for (const SurfaceFace& face : space_.cover().surface) {
    if (conditions.affects(face, &BoundaryCondition::Effects::holds)) ++faces[block_of_[face.element]];
  }
  space_.ranks().sum(faces);
  for (int block = 0; block < count(); ++block) blocks_[block].is_held = faces[block] > 0;
}

void BlockFrames::weigh(const NodeMatrix& mass) {
  const int nodes = space_.nodes(displacement).local();
  arms_ = masses_ = moments_ = space_.zeros(displacement);
  mass.multiply_add(NodalValues(arms_.size(), 1).data(), masses_.data());
  std::vector<double> sums(4 * blocks_.size());
  for (int node = 0; node < nodes; ++node) {
    const double own = vector_at(masses_, node, dimension_)[0];
    const Vec3 point = space_.point_of(displacement, node);
    for (int i = 0; i < 4; ++i) sums[4 * block_at(node) + i] += own * (i < 3 ? point[i] : 1);
  }
  space_.ranks().sum(sums);
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    blocks_[block].mass = sums[4 * block + 3];
    blocks_[block].centre = Vec3{sums[4 * block], sums[4 * block + 1], sums[4 * block + 2]} / blocks_[block].mass;
  }
  for (int node = 0; node < nodes; ++node)
    add_at(arms_, node, dimension_, space_.point_of(displacement, node) - centre_of(block_at(node)));
  mass.multiply_add(arms_.data(), moments_.data());
  sums.assign(9 * blocks_.size(), 0);
  for (int node = 0; node < nodes; ++node) {
    const Tensor spread = outer(vector_at(arms_, node, dimension_), vector_at(moments_, node, dimension_));
    for (int row = 0; row < 3; ++row) add_at(sums, 3 * block_at(node) + row, 3, spread[row]);
  }
  space_.ranks().sum(sums);
  for (int row = 0; row < 3 * count(); ++row) blocks_[row / 3].spread[row % 3] = vector_at(sums, row, 3);
}

std::vector<Frame> BlockFrames::fit_all(const NodalValues& moved, std::vector<Frame> near) const {
  std::vector<double> sums(12 * blocks_.size());
  for (int node = 0; node < space_.nodes(displacement).local(); ++node) {
    const int block = block_at(node);
    const Vec3 own = vector_at(moved, node, dimension_) - near[block].shift;
    const Tensor spread = outer(own, vector_at(moments_, node, dimension_));
    for (int row = 0; row < 3; ++row) add_at(sums, 4 * block + row, 3, spread[row]);
    add_at(sums, 4 * block + 3, 3, vector_at(masses_, node, dimension_)[0] * own);
  }
  space_.ranks().sum(sums);
  for (int block = 0; block < count(); ++block) {
    Tensor spread = blocks_[block].spread;
    for (int row = 0; row < 3; ++row) spread[row] += vector_at(sums, 4 * block + row, 3);
    near[block].rotation = polar_rotation(spread, near[block].rotation, dimension_);
    near[block].shift += vector_at(sums, 4 * block + 3, 3) / mass_of(block);
  }
  return near;
}

std::vector<Frame> BlockFrames::fit(const NodalValues& moved, const std::vector<Frame>& near) const {
  std::vector<Frame> frames = fit_all(moved, near);
  for (int block = 0; block < count(); ++block) {
    if (is_held(block)) frames[block] = {};
  }
  return frames;
}

NodalValues BlockFrames::deformation(const NodalValues& moved, const std::vector<Frame>& frames) const {
  NodalValues left(moved.size());
  for (int node = 0; node < space_.nodes(displacement).local(); ++node) {
    const Frame& frame = frames[block_at(node)];
    const Tensor back = transpose(frame.rotation);
    add_at(left, node, dimension_,
           back * (vector_at(moved, node, dimension_) - frame.shift) +
               (back + -1.0 * Tensor::identity()) * vector_at(arms_, node, dimension_));
  }
  return left;
}

NodalValues BlockFrames::turned(const NodalValues& vectors, const std::vector<Frame>& frames) const {
  NodalValues global(vectors.size());
  for (int node = 0; node < space_.nodes(displacement).local(); ++node)
    add_at(global, node, dimension_, frames[block_at(node)].rotation * vector_at(vectors, node, dimension_));
  return global;
}

}  // namespace talus
