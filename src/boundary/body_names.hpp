#pragma once

#include "cover/bodies.hpp"
#include "space/space.hpp"

namespace talus {

/// "the model" if there is one body, and otherwise its region and a point in it, for messages. Collective.
std::string describe_body(const Space& space, const Bodies& bodies, int body);

}  // namespace talus
