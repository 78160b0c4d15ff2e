#pragma once

#include "cover/painting.hpp"

namespace talus {

/// A straight step that a tip is to take. Its point is local.
struct Advance {
  int part = 0;
  /// As in Tip.
  int corner = 0;
  Vec3 from;
  Vec3 step;
};

/// The sheets that the tips add, in their order. Each ends early where it meets a fracture, the surface, or ground
/// without toughness; and it takes the last bit to a tip that comes the other way, where it would only just pass it.
std::vector<Sheet> advance_tips(const Painting& painting, const Standing& standing,
                                const std::vector<Advance>& advances);

}  // namespace talus
