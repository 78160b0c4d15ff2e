#include "solver/diagnosis.hpp"

#include <fmt/format.h>

namespace talus {
namespace {

std::string diagnose_at(const Space& space, Field field, int node) {
  const Numbering& nodes = space.nodes(field);
  const Case& model = space.model();
  const PerSubstance<const char*> levels{
      {is_on_fractures(field) ? "pressure" : "pore pressure", "gas pressure", "temperature", "concentration"}};
  const char* name = is_scalar(field) ? levels[substance_of(field)] : "displacement";
  if (is_on_fractures(field)) {
    const Crack& crack = space.cover().cracks[nodes.element_at(node)];
    return fmt::format("the {} in fracture \"{}\" does not converge, worst near {}", name,
                       model.fractures[model.part_of(crack.sheet).fracture].name,
                       model.format_point(space.position(mean_point(crack.facet))));
  }
  return fmt::format("the {} does not converge, worst near {} in region \"{}\"", name,
                     model.format_point(space.position(nodes.point_of(node))),
                     model.regions[space.cover().elements[nodes.element_at(node)].region].name);
}

}  // namespace

std::string diagnose(const Space& space, Field field, std::span<const double> residual) {
  const auto size_of = [](double value) { return std::isfinite(value) ? std::abs(value) : HUGE_VAL; };
  const auto worst = std::ranges::max_element(residual, {}, size_of);
  const auto node = static_cast<int>(worst - residual.begin()) / space.width(field);
  return space.ranks().broadcast_text(residual.empty() ? "" : diagnose_at(space, field, node),
                                      space.ranks().rank_of_max(residual.empty() ? -1 : size_of(*worst)));
}

}  // namespace talus
