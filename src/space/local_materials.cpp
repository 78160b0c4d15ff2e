#include "space/local_materials.hpp"

#include "model/varying_material.hpp"

namespace talus {
namespace {

Vec3 centroid_of(const Cover& cover, int element) {
  Vec3 moment;
  double volume = 0;
  for (const Simplex& piece : cover.elements[element].pieces) {
    moment += piece.volume() * mean_point(piece.corners());
    volume += piece.volume();
  }
  return volume > 0 ? moment / volume : mean_point(cover.simplex_of(element).corners());
}

}  // namespace

LocalMaterials find_local_materials(const Ranks& ranks, const Painting& painting, const Cover& cover,
                                    const Numbering& linear) {
  const Case& model = painting.model();
  LocalMaterials found;
  if (model.varying_materials.empty()) return found;
  const auto material_at = [&](int element, const Vec3& point) -> std::shared_ptr<const Material> {
    const VaryingMaterial* varying = find_varying(model, model.regions[cover.elements[element].region].material);
    return varying != nullptr ? std::make_shared<Material>(varying->at(point + painting.origin())) : nullptr;
  };
  found.elements.resize(cover.elements.size());
  found.nodes.resize(linear.local());
  ranks.together([&] {
    for (int element = 0; element < std::ssize(cover.elements); ++element)
      found.elements[element] = material_at(element, centroid_of(cover, element));
    for (int node = 0; node < linear.local(); ++node)
      found.nodes[node] = material_at(linear.element_at(node), linear.point_of(node));
  });
  return found;
}

}  // namespace talus
