#pragma once

#include <string>

#include "formats/mesh/elements.hpp"

namespace talus::formats {

/// The mesh in the bytes of a Gmsh file of format 2.2 or 4.1, ASCII or binary. A physical group without a name goes by
/// its number.
ElementMesh parse_gmsh(std::string bytes, const std::string& file);

}  // namespace talus::formats
