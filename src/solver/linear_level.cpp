#include "solver/linear_level.hpp"

#include "solver/shells.hpp"

namespace talus {

LinearLevel::LinearLevel(const Space& space)
    : space_(space),
      linear_(space.nodes(Field::pressure)),
      width_(space.dimension()),
      parents_(space.nodes(Field::displacement).local()),
      matrix_(space.ranks(), linear_.owned() * width_, width_) {
  for (int element = 0; element < std::ssize(space.cover().elements); ++element) {
    const auto nodes = space.nodes(Field::displacement).of(element);
    for (int node = 0; node < std::ssize(nodes); ++node) {
      const auto [a, b] = corners_of_node(node, width_);
      parents_[nodes[node]] = {linear_.of(element)[a], linear_.of(element)[b]};
    }
  }
}

Owned<Mat> LinearLevel::interpolation() const {
  const int fine_nodes = space_.nodes(Field::displacement).owned();
  const std::size_t local_size = static_cast<std::size_t>(linear_.local()) * width_;
  const auto prolong = [this, fine_nodes, local_size](std::span<const double> coarse, std::span<double> fine) {
    NodalValues values(local_size);
    std::ranges::copy(coarse, values.begin());
    linear_.halo().update(values, width_);
    for (int node = 0; node < fine_nodes; ++node) {
      const auto [a, b] = parents_[node];
      for (int axis = 0; axis < width_; ++axis)
        fine[node * width_ + axis] = (values[a * width_ + axis] + values[b * width_ + axis]) / 2;
    }
  };
  const auto gather = [this, fine_nodes, local_size](std::span<const double> fine, std::span<double> coarse) {
    NodalValues values(local_size);
    for (int node = 0; node < fine_nodes; ++node) {
      for (const int parent : parents_[node]) {
        for (int axis = 0; axis < width_; ++axis) values[parent * width_ + axis] += fine[node * width_ + axis] / 2;
      }
    }
    linear_.halo().accumulate(values, width_);
    std::copy_n(values.begin(), coarse.size(), coarse.begin());
  };
  return shell_matrix(space_.ranks(), fine_nodes * width_, linear_.owned() * width_, prolong, gather);
}

NodeMatrix LinearLevel::restricted(const NodeMatrix& quadratic) const {
  const int block_size = width_ * width_;
  NodeMatrix coarse(linear_.local(), width_, width_);
  quadratic.for_each_unshared_block([&](int row, int column, const double* block) {
    std::array<double, 4UL * 9> quarters{};
    for (int i = 0; i < 4; ++i)
      std::transform(block, block + block_size, &quarters[static_cast<std::size_t>(i) * block_size],
                     [](double entry) { return entry / 4; });
    coarse.add(parents_[row], parents_[column], quarters.data());
  });
  const int corners = width_ + 1;
  for (const auto& [key, shared] : quadratic.shared()) {
    std::vector<double> dense(static_cast<std::size_t>(corners) * corners * block_size);
    for (int entry = 0; entry < std::ssize(shared.dense); ++entry) {
      const int pair = entry / block_size;
      for (const int a : corners_of_node(pair / shared.nodes_each, width_)) {
        for (const int b : corners_of_node(pair % shared.nodes_each, width_)) {
          dense[(a * corners + b) * block_size + entry % block_size] += shared.dense[entry] / 4;
        }
      }
    }
    std::vector<int> vertices(corners);
    for (std::size_t first = 0; first < shared.nodes.size(); first += shared.nodes_each) {
      for (int corner = 0; corner < corners; ++corner) vertices[corner] = parents_[shared.nodes[first + corner]][0];
      coarse.add(vertices, vertices, dense.data());
    }
  }
  return coarse;
}

Mat LinearLevel::stiffness(const NodeMatrix& quadratic) {
  const NodeMatrix coarse = restricted(quadratic);
  const std::vector<PetscInt> indices = Layout(space_, {Field::pressure}).global_indices()[Field::pressure];
  return matrix_.assemble([&](const AssembledMatrix::Add& add) {
    coarse.for_each_block([&](int row, int column, const double* block) {
      add(indices[row] * width_, indices[column] * width_, width_, width_, block);
    });
  });
}

}  // namespace talus
