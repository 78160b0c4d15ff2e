#pragma once

#include "base/digest.hpp"
#include "geometry/quadrature.hpp"
#include "space/basis.hpp"
#include "space/field.hpp"
#include "space/fracture_space.hpp"
#include "space/local_materials.hpp"

namespace talus {

/// The share of its whole cell's stiffness that a cut element gets besides its own, so that no sliver is singular. It
/// is not consistent, and so has to be next to nothing.
inline constexpr double sliver_stiffness = 1e-13;

/// The fields on a cover: their nodes, their shape functions, and how they are integrated. Weights are per metre of
/// thickness in plane models, and for the full ring in axisymmetric ones.
class Space {
 public:
  /// `standing` is that of the cover; by default, all regions from the start. Collective.
  Space(const Ranks& ranks, const Painting& painting, const Cover& cover, std::vector<int> standing = {});

  const Ranks& ranks() const { return ranks_; }
  const Painting& painting() const { return painting_; }
  const Case& model() const { return painting_.model(); }
  const Cover& cover() const { return cover_; }
  int dimension() const { return cover_.dimension; }
  /// The stage that placed an element, or Standing::original.
  int placed_in(int element) const {
    return standing_.empty() ? Standing::original : standing_[cover_.elements[element].region];
  }
  /// A local point in the case's coordinates.
  Vec3 position(const Vec3& point) const { return point + painting_.origin(); }

  /// The fields of the case's physics. The other scalar ones still have their nodes, and keep their initial values.
  std::vector<Field> solved_fields() const;
  /// Those among them that drive some substances.
  std::vector<Field> fields_of(const std::vector<Substance>& substances) const;
  const Numbering& nodes(Field field) const {
    if (is_on_fractures(field)) return fractures_.nodes();
    return field == Field::displacement && quadratic_ ? *quadratic_ : linear_;
  }
  /// The local point that a node stands for.
  Vec3 point_of(Field field, int node) const {
    return is_on_fractures(field) ? fractures_.point_of(node) : nodes(field).point_of(node);
  }
  const FractureSpace& fractures() const { return fractures_; }
  /// Components at a node.
  int width(Field field) const { return field == Field::displacement ? dimension() : 1; }
  NodalValues zeros(Field field) const;
  long long unknowns() const;

  const Material& material_of(int element) const {
    const Material* own = local_materials_.of_element(element);
    return own != nullptr ? *own : model().material_of(cover_.elements[element].region);
  }
  const LocalMaterials& local_materials() const { return local_materials_; }
  /// Whether its matrices are those of any whole cell of its shape and material.
  bool is_copy(int element) const {
    return cover_.elements[element].is_whole() && cover_.cell_of(element).shape != 0 && !is_unique(element);
  }
  /// The same for elements of one material that are shifted copies of each other, as far as rule_of() can tell: whole
  /// cells, and those that a plane along the grid cuts. Slivers have none, since rounding tells them apart.
  std::optional<Digest> kind_of(int element) const;
  Basis basis_of(int element) const {
    return {cover_.simplex_of(element), nodes(Field::displacement).order(), singular_.of(element)};
  }
  const SingularPatches& singular_patches() const { return singular_; }
  /// For products of the displacement's shape functions and their gradients: rule_of(), except beside a tip.
  std::vector<WeightedPoint> stiffness_rule_of(int element) const;
  /// Exact for quadratics, or in axisymmetric models for quintics.
  std::vector<WeightedPoint> rule_of(int element) const;
  /// Exact up to `degree`. It has no points on the axis.
  std::vector<WeightedPoint> rule_of(const Face& face, int degree) const;
  /// The radius of a local point; 0 unless the model is axisymmetric.
  double radius_of(const Vec3& point) const { return model().is_axisymmetric() ? position(point)[0] : 0; }
  /// The length of the ring through a point; 1 unless the model is axisymmetric.
  double ring_at(const Vec3& point) const;

  double volume_of(int element) const { return measures_[element].volume; }
  /// The integral of each linear node's shape function over the model.
  const NodalValues& nodal_volumes() const { return nodal_volumes_; }
  /// Bounds a field's squared gradient on the element's surface, interfaces and cracks by that within it (1/m). Nitsche
  /// penalties are multiples of it, which makes them safe however the cell is cut.
  double trace_constant(int element, Field field) const {
    return measures_[element].trace_constants[is_scalar(field) ? 1 : 0];
  }

  /// With `initial.k0`: the vertical effective stress at time 0 (Pa, negative).
  double overburden(int element, const Vec3& point) const { return overburdens_[element].at(point); }

  /// The element from which gradients are read: a sound neighbour for a sliver, and otherwise itself.
  int sound_element(int element) const { return sound_elements_[element]; }

 private:
  struct Measures {
    double volume = 0;
    /// Of displacement, and of the scalar fields.
    std::array<double, 2> trace_constants{};
  };

  struct LinearFunction {
    Vec3 origin;
    double value = 0;
    Vec3 gradient;

    double at(const Vec3& point) const { return value + dot(gradient, point - origin); }
  };

  bool is_unique(int element) const {
    return model().is_axisymmetric() || local_materials_.of_element(element) != nullptr ||
           singular_.of(element).tip != nullptr;
  }
  void measure_elements();
  void weigh_overburden();
  void find_sound_elements();

  const Ranks& ranks_;
  const Painting& painting_;
  const Cover& cover_;
  std::vector<int> standing_;
  Numbering linear_;
  LocalMaterials local_materials_;
  SingularPatches singular_;
  std::optional<Numbering> quadratic_;
  FractureSpace fractures_;
  std::vector<std::vector<WeightedPoint>> cut_rules_;
  std::vector<Measures> measures_;
  NodalValues nodal_volumes_;
  std::vector<int> sound_elements_;
  std::vector<LinearFunction> overburdens_;
};

}  // namespace talus
