#pragma once

#include "model/case.hpp"

// What a mesh that serves as the cover gives to the case besides its cells.

namespace talus {

/// Takes the mesh that `name` names as the cover, and its surface groups as boundaries.
void use_mesh(const Entry& name, Case& model);

/// The shape of the mesh's group that `name` names.
ShapePointer group_shape(const Entry& name, const Case& model);

}  // namespace talus
