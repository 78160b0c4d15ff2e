#pragma once

#include <vector>

namespace talus {

/// Vertices with the work that each stands for, and each one's neighbours.
struct WeightedGraph {
  std::vector<double> weights;
  std::vector<std::vector<int>> neighbours;
};

/// The part of each vertex, by METIS: parts of even weight, with few edges between them. Some may be empty.
std::vector<int> partition_graph(const WeightedGraph& graph, int parts);

/// The heaviest part's weight over the mean.
double imbalance_of(const WeightedGraph& graph, const std::vector<int>& part_of, int parts);

}  // namespace talus
