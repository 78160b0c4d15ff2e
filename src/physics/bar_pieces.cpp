#include "physics/bar_pieces.hpp"

#include "space/locator.hpp"

namespace talus {
namespace {

/// The shares of a segment's length at which it enters and leaves the elements that it touches, with 0 and 1; rising.
std::vector<double> crossings(const Space& space, const Vec3& from, const Vec3& to) {
  const Cover& cover = space.cover();
  const double tolerance = space.painting().clearance();
  std::vector<double> shares{0, 1};
  const auto cross_with = [&](const Facet& edge) {
    const Vec3 along = edge[1] - edge[0];
    const double turn = cross(to - from, along)[2];
    if (std::abs(turn) <= 1e-9 * norm(along) * norm(to - from)) return;
    const double share = cross(edge[0] - from, along)[2] / turn;
    if (share > 0 && share < 1 && distance(edge, from + share * (to - from)) <= tolerance) shares.push_back(share);
  };
  for (int element = 0; element < cover.owned_elements; ++element) {
    for (int corner = 0; corner < 3; ++corner) cross_with(cover.simplex_of(element).facet(corner));
  }
  for (const SurfaceFace& face : cover.surface) cross_with(face.facet);
  for (const Interface& interface : cover.interfaces) {
    for (const Face& face : interface.faces) cross_with(face.facet);
  }
  shares = space.ranks().gather(shares);
  std::ranges::sort(shares);
  const auto touch = [&](double a, double b) { return (b - a) * norm(to - from) <= 100 * tolerance; };
  shares.erase(std::unique(shares.begin(), shares.end(), touch), shares.end());
  space.ranks().broadcast(shares);
  return shares;
}

std::vector<BarPiece> cut_bar(const Space& space, const Reinforcement& bar) {
  const Vec3& origin = space.painting().origin();
  const double strain = bar.prestress / bar.stiffness;
  std::vector<BarPiece> pieces;
  std::vector<SoughtPoint> holds;
  for (std::size_t end = 1; end < bar.polyline.size(); ++end) {
    const Vec3 from = bar.polyline[end - 1] - origin;
    const Vec3 to = bar.polyline[end] - origin;
    const std::vector<double> shares = bar.bonded ? crossings(space, from, to) : std::vector{0.0, 1.0};
    for (std::size_t i = 1; i < shares.size(); ++i) {
      pieces.push_back({from + shares[i - 1] * (to - from), from + shares[i] * (to - from), {strain, strain}});
      holds.push_back({space.position(0.5 * (pieces.back().from + pieces.back().to)), surface_slack / 100});
    }
  }
  if (!bar.bonded) holds = {{bar.polyline[0], surface_slack}, {bar.polyline[1], surface_slack}};
  const auto found = std::ranges::count_if(locate(space, holds), &Location::found);
  if (found < (bar.bonded ? 1 : 2)) {
    throw SharedError(InputError(bar.place,
                                 bar.bonded ? "the bar lies outside the model" : "an end lies outside the model",
                                 "Move it into the ground or onto its surface"));
  }
  return pieces;
}

}  // namespace

std::vector<std::vector<BarPiece>> cut_bars(const Space& space) {
  std::vector<std::vector<BarPiece>> bars;
  for (const Reinforcement& bar : space.model().bars) bars.push_back(cut_bar(space, bar));
  return bars;
}

}  // namespace talus
