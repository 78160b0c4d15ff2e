#include "stability/slip_search.hpp"

#include "stability/simplex_search.hpp"

namespace talus {
namespace {

constexpr int rough_slices = 24;

/// The distances along the profile of its two ends, and the angle that it subtends.
struct Candidate {
  std::vector<double> place;
  double factor;
};

/// The distances of the profile's sharpest corners, at which slips like to end.
std::vector<double> sharp_corners(const Section& section) {
  const std::vector<Vec3>& profile = section.profile();
  std::vector<std::pair<double, double>> corners;
  for (std::size_t i = 1; i + 1 < profile.size(); ++i) {
    const Vec3 before = profile[i] - profile[i - 1];
    const Vec3 after = profile[i + 1] - profile[i];
    const double turn = std::abs(std::atan2(cross(before, after)[2], dot(before, after)));
    if (turn > 0.02) corners.emplace_back(-turn, section.distances()[i]);
  }
  std::ranges::sort(corners);
  std::vector<double> distances;
  for (std::size_t i = 0; i < std::min<std::size_t>(corners.size(), 8); ++i) distances.push_back(corners[i].second);
  return distances;
}

/// All pairs of even stations and sharp corners, and short spans from those corners for small banks in a large model.
std::vector<std::array<double, 2>> first_spans(const Section& section, std::array<double, 2> between) {
  constexpr int intervals = 16;
  const auto distance_at = [&section](double x) {
    if (x <= section.profile().front()[0]) return 0.0;
    return x >= section.profile().back()[0] ? section.distances().back()
                                            : section.distance_of({x, section.height_at(x)});
  };
  const double start = distance_at(between[0]);
  const double length = distance_at(between[1]) - start;
  std::vector<double> stations = sharp_corners(section);
  std::vector<std::array<double, 2>> spans;
  for (const double corner : stations) {
    for (const double span : {length / 96, length / 48, length / 24})
      spans.insert(spans.end(), {{corner - span, corner}, {corner, corner + span}});
  }
  for (int i = 0; i <= intervals; ++i) stations.push_back(start + length * i / intervals);
  for (const double from : stations) {
    for (const double to : stations) {
      if (to - from > length / 200) spans.push_back({from, to});
    }
  }
  return spans;
}

class CircleSearch {
 public:
  CircleSearch(const Section& section, const FactorOf& factor_of) : section_(section), factor_of_(factor_of) {}

  std::optional<SlipSurface> arc_at(const std::vector<double>& place) const {
    if (place[1] - place[0] < section_.distances().back() / 500) return {};
    return SlipSurface::arc(section_.profile_point(place[0]), section_.profile_point(place[1]), place[2]);
  }

  /// The best few that do not lie on each other.
  std::vector<Candidate> scan(std::array<double, 2> between) const {
    std::vector<Candidate> all;
    for (const auto& [from, to] : first_spans(section_, between)) {
      for (const double angle : {0.25, 0.55, 0.9, 1.3, 1.8, 2.4}) {
        if (const double factor = factor_at({from, to, angle}, rough_slices); std::isfinite(factor))
          all.push_back({{from, to, angle}, factor});
      }
    }
    std::ranges::stable_sort(all, {}, &Candidate::factor);
    std::vector<Candidate> best;
    for (const Candidate& candidate : all) {
      const auto is_alike = [&candidate](const Candidate& other) {
        const double apart =
            std::abs(other.place[0] - candidate.place[0]) + std::abs(other.place[1] - candidate.place[1]);
        return apart < 0.3 * (other.place[1] - other.place[0]);
      };
      if (best.size() < 5 && std::ranges::none_of(best, is_alike)) best.push_back(candidate);
    }
    return best;
  }

  /// `reach` is the first step, as a share of the span.
  void refine(Candidate& candidate, double reach, int slices) const {
    const double span = candidate.place[1] - candidate.place[0];
    const auto penalised = [&](const std::vector<double>& place) {
      const Candidate fitted = flattened(place, slices);
      return fitted.factor * (1 + 0.05 * (place[2] - fitted.place[2]));
    };
    minimise(penalised, candidate.place, {reach * span, reach * span, -2 * reach}, 150);
    candidate = flattened(candidate.place, slices);
  }

 private:
  double factor_at(const std::vector<double>& place, int slices) const {
    const auto arc = arc_at(place);
    return arc ? factor_of_(*arc, slices) : HUGE_VAL;
  }

  /// The worst circle often just touches bedrock. One that cuts into it is flattened until it does, so that the search
  /// can slide along that limit.
  Candidate flattened(std::vector<double> place, int slices) const {
    const auto fits = [&](double angle) {
      const auto arc = arc_at({place[0], place[1], angle});
      return arc && section_.flaw_of(section_.trace(arc->divided(slices))) == nullptr;
    };
    if (!fits(place[2]) && fits(0.6 * place[2])) {
      double high = place[2];
      place[2] *= 0.6;
      for (int halving = 0; halving < 10; ++halving) {
        const double middle = (place[2] + high) / 2;
        (fits(middle) ? place[2] : high) = middle;
      }
    }
    return {place, factor_at(place, slices)};
  }

  const Section& section_;
  const FactorOf& factor_of_;
};

bool is_concave(const std::vector<Vec3>& corners) {
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Vec3 along = corners[i] - corners[i - 1];
    if (along[0] < 0.1 * norm(along) || along[0] <= 0) return false;
    if (i > 1 && cross(corners[i - 1] - corners[i - 2], along)[2] < -1e-9 * dot(along, along)) return false;
  }
  return true;
}

}  // namespace

std::optional<SlipSurface> worst_circle(const Section& section, const FactorOf& factor_of, int slices,
                                        std::array<double, 2> between) {
  const CircleSearch search(section, factor_of);
  std::vector<Candidate> candidates = search.scan(between);
  if (candidates.empty()) return {};
  for (Candidate& candidate : candidates) search.refine(candidate, 0.08, rough_slices);
  Candidate worst = std::ranges::min(candidates, {}, &Candidate::factor);
  for (const double reach : {-0.04, 0.015}) search.refine(worst, reach, slices);
  return search.arc_at(worst.place);
}

SlipSurface worst_polyline(const Section& section, const FactorOf& factor_of, const SlipSurface& surface, int slices) {
  const std::vector<Vec3> start =
      surface.corners.size() > 2 ? surface.corners : surface.divided(surface.circle ? 7 : 2);
  std::vector<double> place{section.distance_of(start.front()), section.distance_of(start.back())};
  for (std::size_t i = 1; i + 1 < start.size(); ++i) place.insert(place.end(), {start[i][0], start[i][1]});
  const auto surface_at = [&section](const std::vector<double>& values) {
    SlipSurface bent{{section.profile_point(values[0])}};
    for (std::size_t i = 2; i < values.size(); i += 2) bent.corners.emplace_back(values[i], values[i + 1]);
    bent.corners.push_back(section.profile_point(values[1]));
    return bent;
  };
  const auto factor_at = [&](const std::vector<double>& values) {
    const SlipSurface bent = surface_at(values);
    return is_concave(bent.corners) ? factor_of(bent, 2 * rough_slices) : HUGE_VAL;
  };
  for (const double reach : {0.02, -0.005})
    minimise(factor_at, place, std::vector(place.size(), reach * norm(start.back() - start.front())), 1500);
  return factor_of(surface_at(place), slices) < factor_of(surface, slices) ? surface_at(place) : surface;
}

}  // namespace talus
