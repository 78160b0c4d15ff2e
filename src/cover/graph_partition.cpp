#include "cover/graph_partition.hpp"

#include <metis.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "talus/base/error.hpp"

namespace talus {
namespace {

struct WeightedGraph {
  std::vector<double> weights;
  std::vector<std::vector<int>> neighbours;
};

/// Runs of vertices in their order, for graphs too small for METIS.
std::vector<int> partition_in_runs(const WeightedGraph& graph, int parts) {
  const double total = std::reduce(graph.weights.begin(), graph.weights.end());
  std::vector<int> part_of;
  double before = 0;
  for (const double weight : graph.weights) {
    part_of.push_back(std::min(static_cast<int>((before + weight / 2) / total * parts), parts - 1));
    before += weight;
  }
  return part_of;
}

std::vector<int> partition_graph(const WeightedGraph& graph, int parts) {
  if (parts == 1 || std::ssize(graph.weights) < 8L * parts) return partition_in_runs(graph, parts);
  // METIS sums the weights in 32 bits.
  const double scale = std::min(1.0, 1e8 / std::reduce(graph.weights.begin(), graph.weights.end()));
  std::vector<idx_t> weights;
  std::vector<idx_t> starts{0};
  std::vector<idx_t> adjacent;
  for (std::size_t vertex = 0; vertex < graph.weights.size(); ++vertex) {
    weights.push_back(static_cast<idx_t>(std::ceil(scale * graph.weights[vertex])));
    adjacent.insert(adjacent.end(), graph.neighbours[vertex].begin(), graph.neighbours[vertex].end());
    starts.push_back(static_cast<idx_t>(adjacent.size()));
  }
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 10;
  options[METIS_OPTION_NCUTS] = 3;
  auto vertices = static_cast<idx_t>(weights.size());
  idx_t constraints = 1;
  idx_t wanted = parts;
  idx_t cut = 0;
  std::vector<idx_t> part_of(vertices);
  const auto method = parts <= 8 ? METIS_PartGraphRecursive : METIS_PartGraphKway;
  if (method(&vertices, &constraints, starts.data(), adjacent.data(), weights.data(), nullptr, nullptr, &wanted,
             nullptr, nullptr, options.data(), &cut, part_of.data()) != METIS_OK) {
    throw Error("METIS could not partition the cover.");
  }
  return {part_of.begin(), part_of.end()};
}

double imbalance_of(const WeightedGraph& graph, const std::vector<int>& part_of, int parts) {
  std::vector<double> loads(parts);
  for (std::size_t vertex = 0; vertex < part_of.size(); ++vertex) loads[part_of[vertex]] += graph.weights[vertex];
  return part_of.empty() ? 1 : std::ranges::max(loads) * parts / std::reduce(loads.begin(), loads.end());
}

}  // namespace

Assignment assign_to_ranks(const Ranks& ranks, const std::vector<double>& weights,
                           const std::function<std::vector<int>(int)>& neighbours) {
  const int count = static_cast<int>(weights.size());
  Assignment assignment{std::vector<int>(count, -1)};
  ranks.on_root([&] {
    WeightedGraph graph;
    std::vector<int> items;
    std::vector<int> vertex_of(count, -1);
    for (int item = 0; item < count; ++item) {
      if (weights[item] == 0) continue;
      vertex_of[item] = static_cast<int>(items.size());
      items.push_back(item);
      graph.weights.push_back(weights[item]);
    }
    for (const int item : items) {
      auto& adjacent = graph.neighbours.emplace_back();
      for (const int next : neighbours(item)) {
        if (vertex_of[next] >= 0) adjacent.push_back(vertex_of[next]);
      }
    }
    const std::vector<int> part_of = partition_graph(graph, ranks.size());
    assignment.imbalance = imbalance_of(graph, part_of, ranks.size());
    for (const int item : items) assignment.owners[item] = part_of[vertex_of[item]];
  });
  ranks.broadcast(assignment.owners);
  assignment.imbalance = ranks.max(assignment.imbalance);
  return assignment;
}

}  // namespace talus
