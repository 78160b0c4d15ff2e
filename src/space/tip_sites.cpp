#include "space/tip_sites.hpp"

#include "space/locator.hpp"

namespace talus {

std::vector<TipSite> find_tip_sites(const Ranks& ranks, const Painting& painting, const Cover& cover) {
  // Ahead and all round, since a tip on the surface is a mouth. No angle is likely to be that of a cell's edge.
  constexpr std::array angles{0.1, 1.4, 2.7, -2.6, -1.3};
  std::vector<Tip> tips = find_tips(painting);
  std::vector<SoughtPoint> sought;
  for (const Tip& tip : tips) {
    for (const double angle : angles)
      sought.push_back(
          {painting.origin() + tip.point() + 2 * painting.clearance() * turned_by(tip.heading(), angle), no_slack});
  }
  const std::vector<Location> locations = locate(ranks, painting, cover, sought);
  std::vector<TipSite> sites;
  for (std::size_t index = 0; index < tips.size(); ++index) {
    const auto around = std::span(locations).subspan(index * angles.size(), angles.size());
    if (std::ranges::all_of(around, &Location::found)) sites.push_back({std::move(tips[index]), around[0].element});
  }
  return sites;
}

}  // namespace talus
