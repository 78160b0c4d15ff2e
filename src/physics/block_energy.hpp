#pragma once

#include <array>

#include "physics/state.hpp"

namespace talus {

/// The books of energy (J) since the blocks began to move: the work that was done equals the rest, but for `error`.
struct BlockEnergy {
  enum Kind { work, kinetic, strain, friction, damped, error, count };
  static constexpr std::array<const char*, count> names{"work", "kinetic", "strain", "friction", "damped", "error"};

  std::array<double, count> amounts{};
};

/// Empty before any stage with large displacement. The same on all ranks.
std::optional<BlockEnergy> block_energy(const State& state);

}  // namespace talus
