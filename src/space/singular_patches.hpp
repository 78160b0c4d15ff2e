#pragma once

#include "space/numbering.hpp"

namespace talus {

struct SingularTip;

/// The cover functions that a tip adds to the displacement; each has a node.
inline constexpr int branch_functions = 4;

/// An element's part in the singular patches of a tip.
struct TipShare {
  /// Null if it has none.
  const SingularTip* tip = nullptr;
  /// A bit for each corner whose physical patch holds the tip.
  unsigned corners = 0;
};

/// The physical patches that hold the tip of a fracture in 2D. Besides polynomials, they have the functions of a
/// crack's own field, which grow like the root of the distance; the patches of one tip share those unknowns.
class SingularPatches {
 public:
  /// Collective.
  SingularPatches(const Ranks& ranks, const Painting& painting, const Cover& cover, const Numbering& linear);

  /// On any rank.
  bool exist() const { return !tips_.empty(); }
  /// Ghosts too.
  TipShare of(int element) const { return shares_.empty() ? TipShare{} : shares_[element]; }
  /// What they add to the displacement's numbering.
  ExtraNodes nodes() const;

 private:
  /// The same on all ranks.
  std::vector<std::shared_ptr<const SingularTip>> tips_;
  std::vector<TipShare> shares_;
};

}  // namespace talus
