#include "cover/recut.hpp"

#include <map>

#include "cover/cutter.hpp"

namespace talus {
namespace {

Simplex simplex_of_cell(const Cover& cover, const Cell& cell) {
  Simplex simplex{.dimension = cover.dimension};
  for (int corner = 0; corner <= cover.dimension; ++corner)
    simplex.points[corner] = cover.vertices[cell.vertices[corner]];
  return simplex;
}

/// Joins the old cut of most cells with a new one of the touched cells and their neighbours.
class Splice {
 public:
  Splice(const Painting& painting, const Cover& old, int first_sheet, int rank) : old_(old) {
    for (const Cell& cell : old.cells)
      is_touched_.push_back(touches(painting, simplex_of_cell(old, cell), first_sheet));
    fresh_ = cut_cells(painting, cells_to_cut(), rank);
  }

  Cover joined(int rank) {
    Cover cover;
    cover.dimension = old_.dimension;
    cover.vertices = old_.vertices;
    cover.vertex_keys = old_.vertex_keys;
    cover.cells = old_.cells;
    cover.imbalance = old_.imbalance;
    join_elements(cover, rank);
    const auto pair_of = [](auto& item) { return std::span(item.elements); };
    cover.bonds = join(&Cover::bonds, [](std::array<int, 2>& bond) { return std::span(bond); });
    cover.surface = join(&Cover::surface, [](SurfaceFace& face) { return std::span(&face.element, 1); });
    cover.interfaces = join(&Cover::interfaces, pair_of);
    cover.cracks = join(&Cover::cracks, pair_of);
    std::ranges::sort(cover.bonds);
    std::ranges::stable_sort(cover.surface, {}, &SurfaceFace::element);
    std::ranges::sort(cover.interfaces, {}, &Interface::elements);
    order_cracks(cover);
    return cover;
  }

 private:
  static bool touches(const Painting& painting, const Simplex& cell, int first_sheet) {
    return std::ranges::any_of(painting.cutters_near(Box::around(cell.corners())), [&](const auto* cutter) {
      if (painting.sheet_of(*cutter) < first_sheet) return false;
      const auto heights = [&](double sign) {
        return std::ranges::all_of(cell.corners(), [&](const Vec3& corner) {
          return sign * cutter->plane.height(corner) > painting.clearance();
        });
      };
      return !heights(1) && !heights(-1);
    });
  }

  /// The neighbours only show where the touched cells meet them.
  std::vector<BareCell> cells_to_cut() {
    std::vector<bool> is_near(old_.vertices.size());
    for (std::size_t cell = 0; cell < old_.cells.size(); ++cell) {
      for (int corner = 0; is_touched_[cell] && corner <= old_.dimension; ++corner)
        is_near[old_.cells[cell].vertices[corner]] = true;
    }
    std::vector<BareCell> cells;
    for (int index = 0; index < std::ssize(old_.cells); ++index) {
      const Cell& cell = old_.cells[index];
      const auto corners = std::span(cell.vertices).first(old_.dimension + 1);
      if (std::ranges::count_if(corners, [&](int vertex) { return is_near[vertex]; }) < old_.dimension) continue;
      BareCell& bare = cells.emplace_back(BareCell{cell.key, {}, simplex_of_cell(old_, cell), cell.shape, cell.owner});
      std::ranges::transform(corners, bare.vertex_keys.begin(),
                             [this](int vertex) { return old_.vertex_keys[vertex]; });
      cell_of_key_[cell.key] = index;
    }
    return cells;
  }

  void join_elements(Cover& cover, int rank) {
    std::map<std::pair<int, int>, int> fresh_at;
    for (int element = 0; element < std::ssize(fresh_.elements); ++element) {
      Element& own = fresh_.elements[element];
      own.cell = cell_of_key_.at(fresh_.cells[own.cell].key);
      fresh_at[{own.cell, own.ordinal}] = element;
    }
    from_old_.assign(old_.elements.size(), -1);
    from_fresh_.assign(fresh_.elements.size(), -1);
    for (int cell = 0, old = 0; cell < std::ssize(old_.cells); ++cell) {
      for (; old < std::ssize(old_.elements) && old_.elements[old].cell == cell; ++old) {
        if (is_touched_[cell]) continue;
        from_old_[old] = static_cast<int>(cover.elements.size());
        const auto same = fresh_at.find({cell, old_.elements[old].ordinal});
        if (same != fresh_at.end()) from_fresh_[same->second] = from_old_[old];
        cover.elements.push_back(old_.elements[old]);
      }
      for (auto at = fresh_at.lower_bound({cell, 0}); is_touched_[cell] && at != fresh_at.lower_bound({cell + 1, 0});
           ++at) {
        from_fresh_[at->second] = static_cast<int>(cover.elements.size());
        cover.elements.push_back(fresh_.elements[at->second]);
      }
      if (old_.cells[cell].owner == rank) cover.owned_elements = static_cast<int>(cover.elements.size());
    }
  }

  /// The fresh items with an element in a touched cell, and the old ones without.
  template <class Item, class ElementsOf>
  std::vector<Item> join(std::vector<Item> Cover::*list, const ElementsOf& elements_of) const {
    std::vector<Item> items;
    for (const bool is_fresh : {false, true}) {
      const Cover& source = is_fresh ? fresh_ : old_;
      for (Item item : source.*list) {
        const auto elements = elements_of(item);
        if (std::ranges::any_of(elements, [&](int own) { return is_touched_[source.elements[own].cell]; }) != is_fresh)
          continue;
        for (int& element : elements) element = (is_fresh ? from_fresh_ : from_old_)[element];
        if (std::ranges::min(elements) >= 0) items.push_back(std::move(item));
      }
    }
    return items;
  }

  const Cover& old_;
  std::vector<bool> is_touched_;
  std::map<std::uint64_t, int> cell_of_key_;
  Cover fresh_;
  /// Each element's index in the joined cover, or -1.
  std::vector<int> from_old_;
  std::vector<int> from_fresh_;
};

}  // namespace

Cover recut_cover(const Ranks& ranks, const Painting& painting, const Cover& cover, int first_sheet) {
  Cover joined;
  ranks.together([&] { joined = Splice(painting, cover, first_sheet, ranks.rank()).joined(ranks.rank()); });
  finish_cover(ranks, joined);
  return joined;
}

}  // namespace talus
