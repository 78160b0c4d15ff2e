#include "output/report/mesh.hpp"

#include <unordered_map>

#include "output/report/lattice.hpp"

namespace talus::report {
namespace {

using Key = Lattice::Key;
/// A cluster, and a region in it.
using VertexKey = std::pair<Key, int>;

/// A point that may stand for its cluster.
struct Candidate {
  Key cluster = 0;
  int region = 0;
  /// 0 within a region, 1 on a rim, and more on the rim's edges and corners.
  int sharpness = 0;
  double eccentricity = 0;
  Key welded = 0;
  Vec3 point;

  VertexKey key() const { return {cluster, region}; }
  bool beats(const Candidate& other) const {
    return std::tuple(-sharpness, eccentricity, welded) <
           std::tuple(-other.sharpness, other.eccentricity, other.welded);
  }
};

/// A cell whose corners are still clusters.
struct DraftCell {
  std::array<Key, 3> clusters{};
  Mesh::Cell cell;
};

std::array<Key, 3> clusters_of(const Tile& tile, const Lattice& lattice) {
  return {lattice.key(tile.corners[0]), lattice.key(tile.corners[1]), lattice.key(tile.corners[2])};
}

bool survives(const std::array<Key, 3>& clusters, int corners) {
  return clusters[0] != clusters[1] && (corners == 2 || (clusters[1] != clusters[2] && clusters[2] != clusters[0]));
}

/// The spacing, as a share of the model's size, at which just few enough tiles are left.
double fitting_share(const Ranks& ranks, const Tiles& tiles, const Box& bounds, int most) {
  const auto fits = [&](double share) {
    const Lattice lattice(bounds, share);
    const auto count = std::ranges::count_if(
        tiles.items, [&](const Tile& tile) { return survives(clusters_of(tile, lattice), tiles.corners); });
    return ranks.sum(static_cast<double>(count)) <= most;
  };
  double too_fine = Lattice::finest;
  if (fits(too_fine)) return too_fine;
  double fitting = 1;
  while (fitting > 1.05 * too_fine) {
    const double between = std::sqrt(too_fine * fitting);
    (fits(between) ? fitting : too_fine) = between;
  }
  return fitting;
}

/// At each point of the rims, up to three of their normals that differ clearly.
std::unordered_map<Key, std::vector<Vec3>> rim_normals(const Tiles& tiles, const Lattice& weld) {
  constexpr double same_direction = 0.97;
  std::unordered_map<Key, std::vector<Vec3>> normals;
  for (const Face& rim : tiles.rims) {
    for (const Vec3& point : rim.facet) {
      std::vector<Vec3>& known = normals[weld.key(point)];
      const auto is_alike = [&](const Vec3& normal) { return std::abs(dot(normal, rim.normal)) > same_direction; };
      if (known.size() < 3 && std::ranges::none_of(known, is_alike)) known.push_back(rim.normal);
    }
  }
  return normals;
}

void offer(const Candidate& candidate, std::map<VertexKey, Candidate>& best) {
  const auto [held, is_new] = best.try_emplace(candidate.key(), candidate);
  if (!is_new && candidate.beats(held->second)) held->second = candidate;
}

std::vector<Candidate> own_candidates(const Tiles& tiles, const Lattice& lattice, const Lattice& weld) {
  const auto normals = rim_normals(tiles, weld);
  std::map<VertexKey, Candidate> best;
  for (const Tile& tile : tiles.items) {
    for (const Vec3& point : std::span(tile.corners).first(tiles.corners)) {
      const Key welded = weld.key(point);
      const auto found = normals.find(welded);
      const int sharpness = found == normals.end() ? 0 : static_cast<int>(found->second.size());
      offer({lattice.key(point), tile.region, sharpness, lattice.eccentricity(point), welded, point}, best);
    }
  }
  std::vector<Candidate> candidates;
  candidates.reserve(best.size());
  for (const auto& [key, candidate] : best) candidates.push_back(candidate);
  return candidates;
}

std::vector<DraftCell> own_cells(const Tiles& tiles, const Lattice& lattice, int rank) {
  std::vector<DraftCell> cells;
  for (const Tile& tile : tiles.items) {
    const auto clusters = clusters_of(tile, lattice);
    if (survives(clusters, tiles.corners))
      cells.push_back({clusters, {{}, tile.region, tile.flags, rank, tile.boundaries}});
  }
  return cells;
}

/// The best candidate for each corner that a cell has, in the order of their keys.
std::vector<Candidate> elect(const std::vector<Candidate>& candidates, const std::vector<DraftCell>& cells) {
  std::map<VertexKey, Candidate> best;
  for (const Candidate& candidate : candidates) offer(candidate, best);
  std::map<VertexKey, Candidate> used;
  for (const auto& [clusters, cell] : cells) {
    for (const Key cluster : clusters) used.insert(*best.find({cluster, cell.region}));
  }
  std::vector<Candidate> winners;
  winners.reserve(used.size());
  for (const auto& [key, winner] : used) winners.push_back(winner);
  return winners;
}

/// -1 if there is none.
int vertex_of(const std::vector<Candidate>& winners, const VertexKey& key) {
  const auto found = std::ranges::lower_bound(winners, key, {}, &Candidate::key);
  return found != winners.end() && found->key() == key ? static_cast<int>(found - winners.begin()) : -1;
}

/// The regions in a cluster are all drawn to one point, or gaps would open between them.
std::vector<Vec3> drawn_points(const std::vector<Candidate>& winners) {
  std::vector<Vec3> points;
  for (auto first = winners.begin(); first != winners.end();) {
    const auto last =
        std::find_if(first, winners.end(), [&](const Candidate& other) { return other.cluster != first->cluster; });
    points.insert(points.end(), last - first, std::min_element(first, last, std::mem_fn(&Candidate::beats))->point);
    first = last;
  }
  return points;
}

std::vector<Mesh::Cell> numbered_cells(const std::vector<DraftCell>& drafts, const std::vector<Candidate>& winners) {
  std::vector<Mesh::Cell> cells;
  for (auto [clusters, cell] : drafts) {
    for (int corner = 0; corner < 3; ++corner)
      cell.vertices[corner] = vertex_of(winners, {clusters[corner], cell.region});
    cells.push_back(cell);
  }
  std::ranges::sort(cells, {}, &Mesh::Cell::vertices);
  return cells;
}

std::vector<Mesh::Source> find_sources(const Tiles& tiles, const std::vector<Candidate>& winners,
                                       const Lattice& lattice, const Lattice& weld) {
  std::vector<Mesh::Source> sources;
  for (const Tile& tile : tiles.items) {
    for (const Vec3& point : tile.corners) {
      const int vertex = vertex_of(winners, {lattice.key(point), tile.region});
      if (vertex >= 0 && winners[vertex].welded == weld.key(point)) sources.push_back({tile.element, vertex, point});
    }
  }
  const auto order = [](const Mesh::Source& source) { return std::pair(source.element, source.vertex); };
  std::ranges::sort(sources, {}, order);
  const auto is_same = [&](const Mesh::Source& a, const Mesh::Source& b) { return order(a) == order(b); };
  sources.erase(std::unique(sources.begin(), sources.end(), is_same), sources.end());
  return sources;
}

}  // namespace

Mesh join_tiles(const Ranks& ranks, const Tiles& tiles, const Box& bounds, int most) {
  const double share = fitting_share(ranks, tiles, bounds, most);
  const Lattice lattice(bounds, share);
  const Lattice weld(bounds, Lattice::finest);
  const std::vector<DraftCell> drafts = ranks.gather(own_cells(tiles, lattice, ranks.rank()));
  std::vector<Candidate> winners = elect(ranks.gather(own_candidates(tiles, lattice, weld)), drafts);
  Mesh mesh{.corners = tiles.corners,
            .spacing = share > Lattice::finest ? lattice.spacing() : 0,
            .vertices = drawn_points(winners),
            .cells = numbered_cells(drafts, winners)};
  ranks.broadcast(winners);
  if (tiles.corners == 3) mesh.sources = find_sources(tiles, winners, lattice, weld);
  return mesh;
}

}  // namespace talus::report
