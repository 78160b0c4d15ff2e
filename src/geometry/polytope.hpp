#pragma once

#include <optional>
#include <vector>

#include "geometry/simplex.hpp"

namespace talus {

/// A convex polygon (2D) or polyhedron (3D), by its facets.
struct Polytope {
  std::vector<Facet> facets;

  static Polytope of(const Simplex& simplex);

  int dimension() const { return facets[0].size() == 2 ? 2 : 3; }
  /// A point well inside.
  Vec3 centre() const;
  /// Adds simplices that fill it.
  void triangulate(std::vector<Simplex>& simplices) const;
};

struct PolytopeHalves {
  Polytope below;
  Polytope above;
  Facet section;
};

/// Empty unless there are corners further than `tolerance` from the plane on both sides.
std::optional<PolytopeHalves> split(const Polytope& polytope, const Plane& plane, double tolerance);

}  // namespace talus
