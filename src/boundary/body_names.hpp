#pragma once

#include "cover/bodies.hpp"
#include "space/space.hpp"

namespace talus {

/// "the model" if there is one body, and otherwise its region and a point in it, for messages. Collective.
std::string describe_body(const Space& space, const Bodies& bodies, int body);

/// "the block of 2 m3", for the one at a position, if that is a lesser block between fractures. Collective.
std::optional<std::string> describe_block(const Space& space, const Vec3& position);

}  // namespace talus
