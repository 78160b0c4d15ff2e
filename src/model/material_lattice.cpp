#include "model/material_lattice.hpp"

#include <algorithm>

#include "model/varying_material.hpp"

namespace talus {
namespace {

/// Slices do not need a fine cover, so the lattice cannot follow that alone.
double spacing_of(const Case& model) {
  const double longest = model.bounds.longest_edge();
  return model.dimension() == 2 ? std::clamp(model.cover.finest_size() / 2, longest / 1000, longest / 200)
                                : std::max(model.cover.finest_size(), longest / 100);
}

}  // namespace

void visit_lattice(const Case& model, int region, const Vec3& position,
                   const std::function<void(double share, const Material& material)>& visit) {
  const VaryingMaterial* varying = find_varying(model, model.regions[region].material);
  if (varying == nullptr) return visit(1, model.material_of(region));
  const double spacing = spacing_of(model);
  const Vec3 steps = (position - model.bounds.low) / spacing;
  for (int corner = 0; corner < 1 << model.dimension(); ++corner) {
    double share = 1;
    Vec3 point = model.bounds.low;
    for (int axis = 0; axis < model.dimension(); ++axis) {
      const double index = std::floor(steps[axis]) + (corner >> axis) % 2;
      share *= 1 - std::abs(steps[axis] - index);
      point[axis] += index * spacing;
    }
    if (share > 0) visit(share, varying->kept_at(point));
  }
}

int parts_for_weight(const Case& model, int region, double height) {
  const VaryingMaterial* varying = find_varying(model, model.regions[region].material);
  if (varying == nullptr || !varying->varies_in_weight()) return 1;
  return 1 + static_cast<int>(height / (2 * spacing_of(model)));
}

}  // namespace talus
