#include "cover/graph_partition.hpp"

#include <metis.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "talus/base/error.hpp"

namespace talus {
namespace {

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

}  // namespace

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

}  // namespace talus
