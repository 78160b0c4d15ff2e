#pragma once

#include "solver/blocks/contact_search.hpp"

// Between the joints of the state, whose points keep their partners, and the grips of the moving walls.

namespace talus {

/// Grips that carry what the joints do.
std::vector<Grip> grips_of_joints(const Walls& walls, const State& state);

/// Takes the joints of `state` on from one memory to the next, and from one displacement to the next. A joint's jump is
/// that between the points that were partners, and its traction that on its first wall, in the axes of that wall's
/// block.
void follow_joints(const Walls& walls, const BlockPath& path, const BlockMemory& memory,
                   std::vector<JointPoint>& joints);

}  // namespace talus
