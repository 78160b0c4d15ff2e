#pragma once

#include "cover/painting.hpp"

namespace talus {

/// A piece of the model's surface, all of which has the same names.
struct NamedFacet {
  Facet facet;
  Boundary::Set boundaries;
};

/// Splits a facet of the surface where boundaries end, and names its parts. `beyond` is the label outside it.
/// A face that an absent region leaves bare is also `ground` if it `is_open` to the sky.
std::vector<NamedFacet> name_surface(const Painting& painting, Facet facet, const Vec3& outward, int beyond,
                                     bool is_open = false);

}  // namespace talus
