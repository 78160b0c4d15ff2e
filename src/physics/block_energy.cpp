#include "physics/block_energy.hpp"

namespace talus {

std::optional<BlockEnergy> block_energy(const State& /*state*/) { return {}; }

}  // namespace talus
