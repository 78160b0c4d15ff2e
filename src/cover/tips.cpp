#include "cover/tips.hpp"

namespace talus {
namespace {

/// The other sheets that touch a corner of one.
std::vector<const Dissection::Cutter*> sheets_at(const Painting& painting, int sheet, const Vec3& corner) {
  std::vector<const Dissection::Cutter*> near = painting.cutters_near(Box{corner, corner}.grown(painting.clearance()));
  std::erase_if(near, [&](const Dissection::Cutter* cutter) {
    const int other = painting.sheet_of(*cutter);
    return other < 0 || other == sheet || distance(cutter->facet, corner) > painting.clearance();
  });
  return near;
}

std::vector<Vec3> path_from(const Painting& painting, int sheet, int corner) {
  const std::vector<Sheet>& sheets = painting.model().sheets;
  std::vector<Vec3> path{sheets[sheet].facet[corner] - painting.origin()};
  // All sheets of a part point the same way. One that has met itself leads round and round.
  while (sheet >= 0 && path.size() <= sheets.size()) {
    const Sheet& own = sheets[sheet];
    path.push_back(own.facet[1 - corner] - painting.origin());
    const auto touching = sheets_at(painting, sheet, path.back());
    const auto next = std::ranges::find_if(touching, [&](const Dissection::Cutter* cutter) {
      const Sheet& other = sheets[painting.sheet_of(*cutter)];
      return other.part == own.part && other.facet[corner] == own.facet[1 - corner];
    });
    sheet = next == touching.end() ? -1 : painting.sheet_of(**next);
  }
  return path;
}

}  // namespace

/// Each stretch adds the angle under which it is seen, which moves the jump from a straight ray onto it.
double Tip::angle_to(const Vec3& other) const {
  Vec3 ahead = heading();
  double angle = 0;
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    angle += angle_between(other - path[i], other - path[i - 1]) + angle_between(ahead, path[i] - path[i + 1]);
    ahead = path[i] - path[i + 1];
  }
  return angle + angle_between(ahead, other - path[path.size() - 2]);
}

std::vector<Tip> find_tips(const Painting& painting) {
  const Case& model = painting.model();
  std::vector<Tip> tips;
  for (int sheet = 0; model.dimension() == 2 && sheet < std::ssize(model.sheets); ++sheet) {
    for (const int corner : {0, 1}) {
      const Vec3 end = model.sheets[sheet].facet[corner] - painting.origin();
      if (painting.bounds().distance(end) == 0 && sheets_at(painting, sheet, end).empty())
        tips.push_back({sheet, corner, path_from(painting, sheet, corner)});
    }
  }
  std::ranges::stable_sort(tips, {},
                           [&](const Tip& tip) { return std::pair(model.sheets[tip.sheet].part, tip.corner); });
  return tips;
}

}  // namespace talus
