#include "space/node_matrix.hpp"

#include <random>

#include "built_case.hpp"
#include "space/locator.hpp"

namespace talus {
namespace {

std::vector<double> random_values(std::size_t count, std::mt19937& random) {
  std::vector<double> values(count);
  for (double& value : values) value = std::uniform_real_distribution<double>(-1, 1)(random);
  return values;
}

TEST(NodeMatrix, MultipliesAlikeWhetherElementsShareTheirMatrixOrNot) {
  std::mt19937 random(1);
  for (const int width : {2, 3}) {
    const int nodes_each = nodes_per_cell(width, 2);
    const std::vector<double> dense = random_values(900, random);
    std::vector<int> nodes(40);
    std::iota(nodes.begin(), nodes.end(), 0);
    NodeMatrix shared(40, width, width);
    NodeMatrix assembled = shared;
    for (int element = 0; element < 19; ++element) {
      std::ranges::shuffle(nodes, random);
      const auto own = std::span(nodes).first(nodes_each);
      shared.add_shared({0, 1}, own, [&] { return std::vector(dense); });
      assembled.add(own, own, dense.data());
    }
    const std::vector<double> x = random_values(120, random);
    std::vector<double> from_shared(120);
    std::vector<double> from_assembled(120);
    shared.multiply_add(x.data(), from_shared.data());
    assembled.multiply_add(x.data(), from_assembled.data());
    EXPECT_THAT(from_shared, testing::Pointwise(testing::DoubleNear(1e-12), from_assembled));
    EXPECT_THAT(shared.diagonal_blocks(), testing::Pointwise(testing::DoubleNear(1e-12), assembled.diagonal_blocks()));
  }
}

TEST(LocatorOnRanks, GivesEachPointToOneRankAndPrefersSoundElements) {
  const BuiltCase built(flow_case("plane_strain", "size = 1\nshift = 0.999") +
                        region("block", "box = [[0, 0], [9, 7]]"));
  const auto found =
      locate(built.space, {{{0.001, 3.001}, surface_slack}, {{4, 7.05}, surface_slack}, {{4, 7.5}, surface_slack}});
  for (int point = 0; point < 3; ++point) {
    EXPECT_EQ(found[point].found, point < 2);
    EXPECT_EQ(built.ranks.sum(found[point].element >= 0 ? 1 : 0), point < 2 ? 1 : 0);
  }
  if (found[0].element >= 0) EXPECT_TRUE(built.cover.elements[found[0].element].is_whole());
}

}  // namespace
}  // namespace talus
