#pragma once

#include <functional>
#include <vector>

#include "geometry/polytope.hpp"

namespace talus {

/// A simplex cut into convex pieces, none of which any of some facets passes through: a binary space partition. The
/// facets may cross, overlap and end inside the simplex.
class Dissection {
 public:
  /// Where two pieces meet. The normal points from `below` to `above`.
  struct Contact {
    int below;
    int above;
    Facet facet;
    Vec3 normal;
  };

  struct Cutter {
    Facet facet;
    Plane plane;
  };

  Dissection(const Simplex& simplex, const std::vector<const Cutter*>& cutters, double tolerance);

  /// Hands over the pieces. Their indices stay valid for the other calls.
  std::vector<Polytope> take_pieces() { return std::move(pieces_); }
  std::vector<Contact> contacts() const;

  /// Shares out a facet on the simplex's surface among the pieces that it touches.
  void share_out(Facet facet, const std::function<void(int piece, Facet part)>& take) const;

 private:
  struct Node {
    int piece = -1;  ///< of a leaf
    int below = -1;
    int above = -1;
    Plane plane{};
    Facet section{};
  };

  int grow(Polytope polytope, std::vector<Cutter> cutters);
  void descend(int node, Facet facet, const std::function<void(int, Facet)>& take) const;

  double tolerance_;
  std::vector<Node> nodes_;
  std::vector<Polytope> pieces_;
};

/// The part of a facet that passes through the inside of a simplex; empty if it misses it or only lies on its surface.
Facet part_inside(const Facet& facet, const Simplex& simplex, const SimplexFrame& frame, double tolerance);

}  // namespace talus
