#pragma once

#include "space/space.hpp"

namespace talus {

/// Says that a field does not converge, and where its weighted residual at the owned nodes is worst. Collective.
std::string diagnose(const Space& space, Field field, std::span<const double> residual);

}  // namespace talus
