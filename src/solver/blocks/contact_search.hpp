#pragma once

#include "physics/block_memory.hpp"
#include "solver/blocks/walls.hpp"

namespace talus {

/// How the blocks lie at the start of a step, and at its end as far as that is known.
struct BlockPath {
  std::array<const NodalValues*, 2> displacement;
  std::array<const std::vector<Frame>*, 2> frames;
};

/// A point of an own wall, and the place opposite it on a face of any rank; or in 3D, two ridges that cross.
struct Meeting {
  int point = 0;
  WallTraits face;
  /// Of the nodes of its own wall and of the face, where they meet.
  NodeShapes own_shapes{};
  NodeShapes shapes{};
  /// The face's at the step's start.
  Vec3 normal{};
  /// The distances at the step's start and end, negative behind the face.
  std::array<double, 2> gaps{};
  /// Of the point in the step, less that of the place.
  Vec3 movement{};
  /// Whether the point's own wall lies flat on the face. If not, an edge or a corner meets it.
  bool is_flat = false;
  /// What the point remembers of a face with about this normal, or null.
  const Grip* grip = nullptr;
};

struct Meetings {
  /// Those that press on each other or may do so in the step, in the order of the points.
  std::vector<Meeting> solid;
  /// For each wet point, the nearest wall of a fracture that faces it.
  std::vector<Meeting> wet;
  /// A block with a point that ends deep in another without meeting its face, or -1. A shorter step finds the meeting.
  int intruder = -1;
};

/// Finds the faces that the points come near or pass through, however fast. `is_wet` is by point, or empty for none;
/// water bridges gaps up to `water_reach`. Collective.
Meetings find_meetings(const Walls& walls, const BlockPath& path, const std::vector<Grip>& grips,
                       const std::vector<bool>& is_wet, double water_reach);

/// Whether they lie on one fracture.
bool share_fracture(const Case& model, const WallTraits& first, const WallTraits& second);

/// The cosine between the normals of faces that are one to a point.
inline constexpr double same_face = 0.995;

}  // namespace talus
