#include "physics/block_energy.hpp"

#include "physics/block_memory.hpp"

namespace talus {

std::optional<BlockEnergy> block_energy(const State& state) {
  return state.blocks.memory ? std::optional(state.blocks.memory->energy) : std::nullopt;
}

}  // namespace talus
