#pragma once

#include <memory>

namespace talus {

class Archive;
class Space;
struct BlockMemory;

/// What stages with large displacement carry from step to step.
struct MovedBlocks {
  /// Null before the first such stage. It is replaced and never changed, so that copies of a state stay apart.
  std::shared_ptr<const BlockMemory> memory;
};

/// Collective.
void serialize(Archive& archive, const Space& space, MovedBlocks& blocks);

}  // namespace talus
