#pragma once

#include "output/field_sampler.hpp"
#include "output/report/mesh.hpp"

namespace talus::report {

/// The fractures, as flat pieces of one colour each. Where the cracks are too many, those of a sheet that lie together
/// become one piece; where the sheets are, the smallest are left out. All calls but mesh() are collective.
class FractureDrawing {
 public:
  explicit FractureDrawing(const Space& space);

  /// On the root. A cell's `flags` are its piece, and its `region` is its fracture's part. The first two vertices are
  /// the corners of the model's box.
  const Mesh& mesh() const { return mesh_; }
  /// On the root, for each of `fields`, its mean on each piece; of the state, its commonest value.
  std::vector<std::vector<double>> sample(const FieldSampler& sampler, const std::vector<ResultField>& fields) const;
  bool is_complete() const { return is_complete_; }

 private:
  void group_cracks();
  void drop_smallest();
  void draw_pieces();

  const Space& space_;
  /// The cracks of each of this rank's pieces.
  std::vector<std::vector<int>> pieces_;
  bool is_complete_ = true;
  Mesh mesh_;
};

}  // namespace talus::report
