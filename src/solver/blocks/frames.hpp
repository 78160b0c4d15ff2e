#pragma once

#include "solver/blocks/nodal_vectors.hpp"
#include "space/node_matrix.hpp"
#include "space/space.hpp"

namespace talus {

/// The rigid motion of a block: its centre of mass moves by `shift`, and it turns about that.
struct Frame {
  Tensor rotation = Tensor::identity();
  Vec3 shift{};
};

/// In radians.
double angle_between(const Tensor& first, const Tensor& second);

/// The blocks of a stage, each with a frame that floats with it. In its frame a block's strain is small, however far it
/// has turned. A block with a support keeps the global frame.
class BlockFrames {
 public:
  /// Collective.
  BlockFrames(const Space& space, int stage, const NodeMatrix& mass);

  int count() const { return static_cast<int>(blocks_.size()); }
  /// By element, ghosts too. The numbers do not depend on the partition.
  const std::vector<int>& block_of() const { return block_of_; }
  int block_at(int node) const { return block_of_[space_.nodes(Field::displacement).element_at(node)]; }
  bool is_held(int block) const { return blocks_[block].is_held; }
  double mass_of(int block) const { return blocks_[block].mass; }
  /// About its length.
  double size_of(int block) const {
    return std::sqrt(12 * trace(blocks_[block].spread) / (dimension_ * mass_of(block)));
  }
  /// A local point, as the block lay at time 0.
  const Vec3& centre_of(int block) const { return blocks_[block].centre; }

  /// The rigid motions that come nearest to a displacement, by mass; the search starts from `near`. Collective.
  std::vector<Frame> fit(const NodalValues& displacement, const std::vector<Frame>& near) const;
  /// The same also for blocks with a support.
  std::vector<Frame> fit_all(const NodalValues& displacement, std::vector<Frame> near) const;
  /// What is left of a displacement in the frames, and in their axes.
  NodalValues deformation(const NodalValues& displacement, const std::vector<Frame>& frames) const;
  /// From the frames' axes to the global ones.
  NodalValues turned(const NodalValues& vectors, const std::vector<Frame>& frames) const;

 private:
  struct Block {
    bool is_held = false;
    double mass = 0;
    Vec3 centre{};
    /// The integral of density * arm * arm'.
    Tensor spread{};
  };

  void find_held(int stage);
  void weigh(const NodeMatrix& mass);

  const Space& space_;
  int dimension_;
  std::vector<int> block_of_;
  std::vector<Block> blocks_;
  // At the local nodes: the arm from the block's centre, and this rank's share of the mass matrix times 1 and the arm.
  NodalValues arms_;
  NodalValues masses_;
  NodalValues moments_;
};

}  // namespace talus
