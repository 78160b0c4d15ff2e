#pragma once

#include <string>

#include "formats/mesh/elements.hpp"
#include "formats/mesh_file.hpp"

namespace talus::formats {

/// Splits the elements of the highest dimension into simplices. Those of one dimension less only name boundaries.
SimplexMesh split_into_simplices(ElementMesh mesh, const std::string& file);

}  // namespace talus::formats
