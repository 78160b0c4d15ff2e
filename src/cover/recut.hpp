#pragma once

#include "cover/cover.hpp"

namespace talus {

/// `cover` with the painting's sheets from `first_sheet` on. Only the cells that those touch are cut again, and all
/// cells keep their places and their owners. Collective.
Cover recut_cover(const Ranks& ranks, const Painting& painting, const Cover& cover, int first_sheet);

}  // namespace talus
