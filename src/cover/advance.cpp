#include "cover/advance.hpp"

#include "cover/tips.hpp"

namespace talus {
namespace {

/// Of the step: a tip this near its line is met. A thinner strip between two cracks would only spoil the cover.
constexpr double least_miss = 0.1;

/// The share of a step at which it crosses a segment; infinite if it does not.
double crossing(const Vec3& from, const Vec3& step, const Facet& segment, double tolerance) {
  const Vec3 along = segment[1] - segment[0];
  const double sine = cross(step, along)[2];
  if (std::abs(sine) <= 1e-12 * norm(step) * norm(along)) return HUGE_VAL;
  const double share = cross(segment[0] - from, along)[2] / sine;
  const bool hits = share * norm(step) > tolerance && distance(segment, from + share * step) <= tolerance;
  return hits ? share : HUGE_VAL;
}

class Advancing {
 public:
  Advancing(const Painting& painting, const Standing& standing) : painting_(painting), standing_(standing) {
    for (const Tip& tip : find_tips(painting)) tips_.push_back({tip.point(), tip.heading()});
  }

  std::optional<Sheet> take(const Advance& advance) {
    const auto own = std::ranges::find_if(
        tips_, [&](const FreeEnd& tip) { return norm(tip.point - advance.from) <= painting_.clearance(); });
    // An earlier one has met it.
    if (own == tips_.end()) return {};
    tips_.erase(own);
    Vec3 step = advance.step;
    const auto met = std::ranges::find_if(tips_, [&](const FreeEnd& tip) {
      const Vec3 gap = tip.point - advance.from;
      return dot(tip.heading, step) < 0 && dot(gap, step) > 0 &&
             distance(Facet{Vec3{}, step}, gap) <= least_miss * norm(step);
    });
    if (met != tips_.end()) step = met->point - advance.from;
    const double share = free_share(advance.from, step);
    if (share * norm(step) <= 4 * painting_.clearance()) return {};
    const Vec3 end = advance.from + share * step;
    if (share == 1 && met != tips_.end()) {
      tips_.erase(met);
    } else if (share == 1) {
      tips_.push_back({end, step / norm(step)});
    }
    added_.push_back({advance.from, end});
    Sheet sheet{{root_of(advance), end + painting_.origin()}, advance.part, 1};
    if (advance.corner == 0) sheet = {{sheet.facet[1], sheet.facet[0]}, advance.part, 0};
    return sheet;
  }

 private:
  struct FreeEnd {
    Vec3 point;
    Vec3 heading;
  };

  /// Bit for bit as the case has it, so that the part's sheets are known to join.
  Vec3 root_of(const Advance& advance) const {
    const auto gap = [&](const Sheet& sheet) {
      return sheet.part != advance.part ? HUGE_VAL
                                        : norm(sheet.facet[advance.corner] - painting_.origin() - advance.from);
    };
    return std::ranges::min_element(painting_.model().sheets, {}, gap)->facet[advance.corner];
  }

  bool can_crack(const Vec3& point) const {
    const int label = painting_.label_at(point);
    return painting_.is_ground(label) && standing_.has(label) && painting_.model().material_of(label).toughness;
  }

  double free_share(const Vec3& from, const Vec3& step) const {
    const double clearance = painting_.clearance();
    // A step that ends a hair before a face goes on to it.
    const double reach = 1 + 1e-3;
    double first = HUGE_VAL;
    for (const auto* cutter : painting_.cutters_near(Box::around(Facet{from, from + reach * step}))) {
      const double share = crossing(from, step, cutter->facet, clearance);
      if (share > std::min(first, reach)) continue;
      const Vec3 across = std::copysign(clearance, dot(step, cutter->plane.normal)) * cutter->plane.normal;
      if (painting_.sheet_of(*cutter) >= 0 || !can_crack(from + share * step + across)) first = share;
    }
    for (const Facet& sheet : added_) first = std::min(first, crossing(from, step, sheet, clearance));
    return first > reach || std::abs(first - 1) * norm(step) < painting_.tolerance() ? 1 : first;
  }

  const Painting& painting_;
  const Standing& standing_;
  std::vector<FreeEnd> tips_;
  std::vector<Facet> added_;
};

}  // namespace

std::vector<Sheet> advance_tips(const Painting& painting, const Standing& standing,
                                const std::vector<Advance>& advances) {
  Advancing advancing(painting, standing);
  std::vector<Sheet> sheets;
  for (const Advance& advance : advances) {
    if (auto sheet = advancing.take(advance)) sheets.push_back(std::move(*sheet));
  }
  return sheets;
}

}  // namespace talus
