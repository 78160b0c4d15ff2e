#include "physics/element_flow.hpp"

namespace talus {

CellEdges flow_edges(const Space& space, int element, const SimplexFrame& frame) {
  const Simplex cell = space.cover().simplex_of(element);
  const auto& gradients = frame.gradients();
  CellEdges edges;
  for (int a = 1; a <= cell.dimension; ++a) {
    const Vec3 driven = space.material_of(element).mobility * gradients[a];
    for (int b = 0; b < a; ++b) {
      const double conductance = -dot(driven, gradients[b]);
      // In the grid's own cells, only the edges along the axes conduct.
      if (std::abs(conductance) <= 1e-13 * dot(driven, gradients[a])) continue;
      edges.push_back(
          {{a, b}, conductance, space.model().surroundings.hydrostatic(0, cell.points[b] - cell.points[a])});
    }
  }
  return edges;
}

std::vector<FlowEdge> summed_flow_edges(const Space& space, const std::function<bool(int element)>& is_left_out) {
  std::vector<FlowEdge> parts;
  for (int element = 0; element < space.cover().owned_elements; ++element) {
    if (is_left_out && is_left_out(element)) continue;
    const auto nodes = space.nodes(Field::pressure).of(element);
    for (const FlowEdge& edge : flow_edges(space, element, SimplexFrame(space.cover().simplex_of(element)))) {
      FlowEdge& part = parts.emplace_back(
          FlowEdge{{nodes[edge.ends[0]], nodes[edge.ends[1]]}, space.volume_of(element) * edge.conductance, edge.fall});
      if (part.ends[0] > part.ends[1]) part = {{part.ends[1], part.ends[0]}, part.conductance, -part.fall};
    }
  }
  const auto key = [](const FlowEdge& edge) { return std::pair(edge.ends, edge.conductance > 0); };
  std::ranges::sort(parts, {}, key);
  std::vector<FlowEdge> edges;
  for (const FlowEdge& part : parts) {
    if (edges.empty() || key(edges.back()) != key(part)) {
      edges.push_back(part);
    } else {
      edges.back().conductance += part.conductance;
    }
  }
  return edges;
}

ElementFlow::ElementFlow(const Space& space, int element, const Pores& pores, Substance fluid)
    : frame_(space.cover().simplex_of(element)), permeability_(pores.permeability(element, fluid)) {
  const auto nodes = space.nodes(Field::pressure).of(element);
  for (int corner = 0; corner < std::ssize(nodes); ++corner) {
    const PoreFluid& own = pores[nodes[corner]].fluid(fluid);
    pressures_[corner] = own.pressure;
    wettest_ = max(wettest_, in_slot<4>(corner, own.mobility));
  }
  const Cover& cover = space.cover();
  for (const FlowEdge& edge : flow_edges(space, element, frame_)) {
    const auto [a, b] = edge.ends;
    const Dual<2> by_ends = edge.flow(space.model(), fluid, pores[nodes[a]], pores[nodes[b]]);
    ByCorner& flow = edge_flows_[edge_index(a, b)] = ByCorner::of(a, by_ends.value, by_ends.slope[0]);
    flow.slope[b] = by_ends.slope[1];
    if (pores.has_permeabilities(fluid)) flow = permeability_ * flow;
    const Vec3 along =
        cover.vertices[cover.cell_of(element).vertices[b]] - cover.vertices[cover.cell_of(element).vertices[a]];
    for (int axis = 0; axis < 3; ++axis) flux_[axis] += along[axis] * flow;
  }
}

}  // namespace talus
