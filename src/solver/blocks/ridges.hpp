#pragma once

#include "solver/blocks/contact_search.hpp"

// Where the edges and corners of blocks can meet something.

namespace talus {

/// Whether a unit vector is a sum of the normals with positive weights, but for a few degrees.
bool lies_among(const Vec3& direction, std::span<const Vec3> normals);

struct SweptRidge {
  const SweptWall::Sweep* wall;
  const Ridge* ridge;
};

/// Where the first ridge passes through the second, or else ends across it; without the point and its grip. Nothing if
/// they miss each other, run side by side, or could not touch first.
std::optional<Meeting> cross_ridges(const std::array<SweptRidge, 2>& pair, const BlockPath& path, int order,
                                    double tolerance);

}  // namespace talus
