#pragma once

#include "base/ranks.hpp"

namespace talus {

/// The most that this process has held, in bytes.
double peak_memory();

/// Hands memory back to the system after many small blocks were freed, which the allocator would keep.
void release_free_memory();

/// The bytes that all ranks together can hold: their nodes' memory, or their limits if those are lower. Collective.
double available_memory(const Ranks& ranks);

}  // namespace talus
