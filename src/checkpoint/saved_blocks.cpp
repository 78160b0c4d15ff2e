#include "physics/moved_blocks.hpp"

namespace talus {

void serialize(Archive& /*archive*/, const Space& /*space*/, MovedBlocks& /*blocks*/) {}

}  // namespace talus
