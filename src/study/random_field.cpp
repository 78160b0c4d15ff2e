#include "study/random_field.hpp"

#include <boost/random/normal_distribution.hpp>

#include "study/draws.hpp"

namespace talus {
namespace {

/// With nodes half a length apart, this many leave the correlation within 3e-4 of its formula.
constexpr int nodes_weighed = 8;

/// The weights of the lattice's nodes along one axis. Their squares add up to 1.
struct Kernel {
  std::int64_t first = 0;
  int count = 1;
  std::array<double, nodes_weighed> weights{1};
};

Kernel kernel_at(double coordinate, double length) {
  if (length == 0 || std::isinf(length)) return {};
  const double place = 2 * coordinate / length;
  Kernel kernel{std::llround(std::floor(place)) + 1 - nodes_weighed / 2, nodes_weighed};
  // Less the weight at the kernel's end, so that the field is continuous where a node drops out.
  const double cut = std::exp(-nodes_weighed * nodes_weighed / 8.0);
  double squares = 0;
  for (int node = 0; node < nodes_weighed; ++node) {
    const double lag = place - static_cast<double>(kernel.first + node);
    kernel.weights[node] = std::exp(-lag * lag / 2) - cut;
    squares += kernel.weights[node] * kernel.weights[node];
  }
  for (double& weight : kernel.weights) weight /= std::sqrt(squares);
  return kernel;
}

}  // namespace

double RandomField::at(const Vec3& position) const {
  const Kernel x = kernel_at(position[0], lengths_[0]);
  const Kernel y = kernel_at(position[1], lengths_[1]);
  const Kernel z = kernel_at(position[2], lengths_[2]);
  boost::random::normal_distribution<double> noise;
  double sum = 0;
  for (int i = 0; i < x.count; ++i) {
    for (int j = 0; j < y.count; ++j) {
      for (int k = 0; k < z.count; ++k) {
        Draws draws({identity_, x.first + i, y.first + j, z.first + k});
        sum += x.weights[i] * y.weights[j] * z.weights[k] * noise(draws);
      }
    }
  }
  return sum;
}

}  // namespace talus
