#include "formats/loops.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>

#include "formats/point_welder.hpp"

namespace talus::formats {
namespace {

std::string shown(const Vec3& point) { return fmt::format("({:.9g}, {:.9g})", point[0], point[1]); }

/// Lines that meet at their ends. Only ends are welded: the points between may lie as close as they were drawn.
class Network {
 public:
  Network(const std::vector<Polyline>& lines, double tolerance) : ends_(lines.front().front(), tolerance) {
    std::set<Polyline> seen;
    for (Polyline line : lines) {
      const int from = ends_.index(line.front());
      const int to = ends_.index(line.back());
      line.front() = ends_.point(from);
      line.back() = ends_.point(to);
      line.erase(std::unique(line.begin(), line.end()), line.end());
      if (line.size() < (from == to ? 4U : 2U) || !seen.insert(signature(line)).second) continue;
      if (from == to) {
        rings_.push_back(std::move(line));
        continue;
      }
      meeting_.resize(ends_.size());
      meeting_[from].push_back(links_.size());
      meeting_[to].push_back(links_.size());
      links_.push_back({std::move(line), from, to});
    }
  }

  /// Lines joined end to end, as far as they go. A closed chain ends on its first point.
  std::vector<Polyline> chains(const Place& place) {
    std::vector<Polyline> found = rings_;
    for (std::size_t end = 0; end < meeting_.size(); ++end) {
      if (meeting_[end].size() <= 2) continue;
      throw InputError(
          place, fmt::format("{} lines meet at {}", meeting_[end].size(), shown(ends_.point(static_cast<int>(end)))),
          "Draw the outline alone on a layer, and name that with `layer`");
    }
    // Loose ends come first, so that no open chain is entered in its middle.
    for (const std::size_t degree : {1, 2}) {
      for (std::size_t end = 0; end < meeting_.size(); ++end) {
        if (meeting_[end].size() == degree && !links_[meeting_[end].front()].used)
          found.push_back(follow(static_cast<int>(end)));
      }
    }
    return found;
  }

 private:
  struct Link {
    Polyline points;
    int from = 0;
    int to = 0;
    bool used = false;
  };

  /// The same for a line's copies, whichever way they run.
  static Polyline signature(Polyline line) {
    std::sort(line.begin(), line.end());
    line.erase(std::unique(line.begin(), line.end()), line.end());
    return line;
  }

  Polyline follow(int end) {
    Polyline chain{ends_.point(end)};
    while (true) {
      const auto next =
          std::find_if(meeting_[end].begin(), meeting_[end].end(), [&](std::size_t i) { return !links_[i].used; });
      if (next == meeting_[end].end()) return chain;
      Link& link = links_[*next];
      link.used = true;
      if (link.from == end) {
        chain.insert(chain.end(), link.points.begin() + 1, link.points.end());
      } else {
        chain.insert(chain.end(), link.points.rbegin() + 1, link.points.rend());
      }
      end = link.from == end ? link.to : link.from;
    }
  }

  PointWelder ends_;
  std::vector<Polyline> rings_;
  std::vector<Link> links_;
  std::vector<std::vector<std::size_t>> meeting_;  ///< the links at each end
};

/// Whether its ends are close for its length.
bool nearly_closes(const Polyline& chain) {
  double length = 0;
  for (std::size_t i = 1; i < chain.size(); ++i) length += norm(chain[i] - chain[i - 1]);
  return norm(chain.back() - chain.front()) < 0.05 * length;
}

}  // namespace

std::vector<Polyline> closed_loops(const std::vector<Polyline>& lines, double tolerance, const Place& place) {
  if (lines.empty()) return {};
  std::vector<Polyline> chains = Network(lines, tolerance).chains(place);
  const auto is_open = [](const Polyline& chain) { return chain.front() != chain.back(); };
  const bool all_open = std::all_of(chains.begin(), chains.end(), is_open);
  for (const Polyline& chain : chains) {
    if (!is_open(chain) || !(all_open || nearly_closes(chain))) continue;
    throw InputError(
        place,
        fmt::format("the outline is open: it has loose ends at {} and {}", shown(chain.front()), shown(chain.back())),
        "Close it in the drawing, or name another `layer`");
  }
  std::erase_if(chains, is_open);
  for (Polyline& loop : chains) loop.pop_back();
  return chains;
}

}  // namespace talus::formats
