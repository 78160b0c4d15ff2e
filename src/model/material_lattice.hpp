#pragma once

#include <functional>

#include "model/case.hpp"

namespace talus {

/// Visits the materials at the corners of a cell of a fine lattice, with shares that are linear between them. Each is
/// made once. Throws InputError as VaryingMaterial::at does.
void visit_lattice(const Case& model, int region, const Vec3& position,
                   const std::function<void(double share, const Material& material)>& visit);

/// For work that reads the ground very often and apart from the cover: a region's material, or those of the lattice.
template <class Visit>
void visit_material(const Case& model, int region, const Vec3& position, const Visit& visit) {
  if (model.varying_materials.empty()) return visit(1, model.material_of(region));
  visit_lattice(model, region, position, std::cref(visit));
}

/// The number of equal parts in which an upright stretch of a region resolves its weight.
int parts_for_weight(const Case& model, int region, double height);

}  // namespace talus
