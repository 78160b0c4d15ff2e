#include "cover/cutter.hpp"

#include <unordered_map>
#include <utility>

#include "base/disjoint_sets.hpp"
#include "cover/surface_names.hpp"

namespace talus {
namespace {

/// What fills a convex piece of a cell.
struct Filling {
  int label = Painting::outside;
  int element = -1;
};

/// A cell while its faces are being found.
struct WorkCell {
  const BareCell* bare;
  Filling whole{};
  /// Set if facets pass through the cell, with the filling of each piece.
  std::unique_ptr<Dissection> dissection{};
  std::vector<Filling> fillings{};

  void share_out(Facet facet, const std::function<void(const Filling&, Facet)>& take) const {
    if (!dissection) return take(whole, std::move(facet));
    dissection->share_out(std::move(facet), [&](int piece, Facet part) { take(fillings[piece], std::move(part)); });
  }
};

/// A face of a cell, under the sorted keys of its vertices.
struct CellFace {
  std::array<std::uint64_t, 3> vertex_keys;
  int cell;
  int corner;
};

class CoverCutter {
 public:
  CoverCutter(const Painting& painting, int rank) : painting_(painting), rank_(rank) {
    cover_.dimension = painting.model().dimension();
  }

  Cover cut(const std::vector<BareCell>& cells) {
    for (const BareCell& cell : cells) cut_cell(cell);
    join_cells();
    std::ranges::stable_sort(cover_.surface, {}, &SurfaceFace::element);
    std::ranges::sort(cover_.bonds);
    cover_.bonds.erase(std::unique(cover_.bonds.begin(), cover_.bonds.end()), cover_.bonds.end());
    for (auto& [elements, interface] : interfaces_) cover_.interfaces.push_back(std::move(interface));
    for (Crack& crack : cover_.cracks) orient(crack.elements, crack);
    order_cracks(cover_);
    return std::move(cover_);
  }

 private:
  void add_cell(const BareCell& bare) {
    Cell cell{.key = bare.key, .shape = bare.shape, .owner = bare.owner};
    for (int corner = 0; corner <= cover_.dimension; ++corner) {
      const auto [found, is_new] = vertex_of_key_.try_emplace(bare.vertex_keys[corner], cover_.vertices.size());
      if (is_new) {
        cover_.vertices.push_back(bare.simplex.points[corner]);
        cover_.vertex_keys.push_back(bare.vertex_keys[corner]);
      }
      cell.vertices[corner] = found->second;
    }
    cover_.cells.push_back(cell);
  }

  int add_element(const BareCell& bare, int region) {
    const bool is_first = cover_.cells.empty() || cover_.cells.back().key != bare.key;
    if (is_first) add_cell(bare);
    const int ordinal = is_first ? 0 : cover_.elements.back().ordinal + 1;
    cover_.elements.push_back({static_cast<int>(cover_.cells.size()) - 1, ordinal, region});
    if (bare.owner == rank_) ++cover_.owned_elements;
    return static_cast<int>(cover_.elements.size()) - 1;
  }

  void cut_cell(const BareCell& bare) {
    const auto cutters = painting_.cutters_near(Box::around(bare.simplex.corners()));
    if (!cutters.empty()) {
      auto dissection = std::make_unique<Dissection>(bare.simplex, cutters, painting_.tolerance());
      const std::vector<Polytope> pieces = dissection->take_pieces();
      if (pieces.size() > 1) return fill_pieces(work_.emplace_back(WorkCell{&bare, {}, std::move(dissection)}), pieces);
    }
    const int label = painting_.label_at(mean_point(bare.simplex.corners()));
    if (painting_.is_ground(label)) work_.push_back({&bare, {label, add_element(bare, label)}});
  }

  /// Joins the pieces of a cell into elements, and records the faces between them.
  void fill_pieces(WorkCell& cell, const std::vector<Polytope>& pieces) {
    for (const Polytope& piece : pieces) cell.fillings.push_back({painting_.label_at(piece.centre())});
    std::vector<Dissection::Contact> contacts = cell.dissection->contacts();
    DisjointSets joined(pieces.size());
    for (const auto& contact : contacts) {
      if (cell.fillings[contact.below].label != cell.fillings[contact.above].label) continue;
      if (!off_sheets(contact.facet, [](int, const Facet&) {}).empty()) joined.join(contact.below, contact.above);
    }
    const std::size_t first_element = cover_.elements.size();
    bool is_one_body = true;
    for (int piece = 0; piece < std::ssize(pieces); ++piece) {
      Filling& filling = cell.fillings[piece];
      const int leader = joined.find(piece);
      is_one_body = is_one_body && leader == 0;
      if (!painting_.is_ground(filling.label)) continue;
      filling.element = leader == piece ? add_element(*cell.bare, filling.label) : cell.fillings[leader].element;
      pieces[piece].triangulate(cover_.elements[filling.element].pieces);
    }
    for (std::size_t element = first_element; element < cover_.elements.size(); ++element) {
      measure(cover_.elements[element], cell.bare->simplex, is_one_body);
    }
    for (auto& contact : contacts) {
      meet(cell.fillings[contact.below], cell.fillings[contact.above], std::move(contact.facet), contact.normal);
    }
  }

  static void measure(Element& element, const Simplex& cell, bool is_whole) {
    if (is_whole) {
      element.pieces = std::vector<Simplex>();
      return;
    }
    double volume = 0;
    for (const Simplex& piece : element.pieces) volume += piece.volume();
    element.fraction = volume / cell.volume();
    element.pieces.shrink_to_fit();
  }

  /// Where a fracture bends very slightly, one facet may lie on a sheet here and on the next one there.
  bool may_lie_on(const Facet& facet, const Plane& plane) const {
    if (side_of(facet, plane, painting_.tolerance()) == Side::on) return true;
    const auto gap = [&plane](const Vec3& corner) { return std::abs(plane.height(corner)); };
    const Vec3 normal = area_vector(facet);
    return gap(std::ranges::min(facet, {}, gap)) <= painting_.clearance() &&
           std::abs(dot(normal, plane.normal)) > (1 - 1e-4) * norm(normal);
  }

  /// The parts of a facet that lie on no sheet. Those that do are handed to `take`.
  std::vector<Facet> off_sheets(const Facet& facet, const std::function<void(int sheet, Facet)>& take) const {
    std::vector<Facet> free{facet};
    if (!painting_.has_sheets()) return free;
    std::vector<const Dissection::Cutter*> cutters = painting_.cutters_near(Box::around(facet));
    // Where sheets overlap, the later one holds.
    std::ranges::reverse(cutters);
    for (const auto* cutter : cutters) {
      const int sheet = painting_.sheet_of(*cutter);
      if (sheet < 0 || !may_lie_on(facet, cutter->plane)) continue;
      const bool is_on = side_of(facet, cutter->plane, painting_.tolerance()) == Side::on;
      for (Facet& part : std::exchange(free, {})) {
        std::vector<Facet> rest;
        Facet covered = clip(part, rim_planes(cutter->facet), painting_.tolerance(), &rest);
        if (covered.empty() || (!is_on && side_of(covered, cutter->plane, painting_.tolerance()) != Side::on)) {
          free.push_back(std::move(part));
          continue;
        }
        take(sheet, std::move(covered));
        std::ranges::move(rest, std::back_inserter(free));
      }
    }
    return free;
  }

  void add_surface(int element, Facet facet, const Vec3& outward, int beyond) {
    if (!cover_.owns(element)) return;
    for (NamedFacet& part : name_surface(painting_, std::move(facet), outward, beyond)) {
      cover_.surface.push_back({{std::move(part.facet), outward}, element, part.boundaries});
    }
  }

  /// Puts the element with the lower key first.
  void orient(std::array<int, 2>& elements, Face& face) const {
    if (cover_.key_of(elements[0]) <= cover_.key_of(elements[1])) return;
    std::swap(elements[0], elements[1]);
    face.normal = -face.normal;
  }

  void add_interface(std::array<int, 2> elements, Face face) {
    if (!cover_.owns(elements[0]) && !cover_.owns(elements[1])) return;
    orient(elements, face);
    interfaces_.try_emplace(elements, Interface{elements}).first->second.faces.push_back(std::move(face));
  }

  /// Records that two fillings meet on a facet, whose normal points from `behind` to `before`.
  void meet(const Filling& behind, const Filling& before, Facet facet, const Vec3& normal) {
    if (behind.element < 0 && before.element < 0) return;
    if (before.element < 0) return add_surface(behind.element, std::move(facet), normal, before.label);
    if (behind.element < 0) return add_surface(before.element, std::move(facet), -normal, behind.label);
    const auto crack = [&](int sheet, Facet part) {
      cover_.cracks.push_back({{std::move(part), normal}, {behind.element, before.element}, sheet});
    };
    for (Facet& part : off_sheets(facet, crack)) {
      if (behind.label != before.label) {
        add_interface({behind.element, before.element}, {std::move(part), normal});
      } else if (behind.element != before.element) {
        cover_.bonds.push_back({behind.element, before.element});
      }
    }
  }

  std::vector<CellFace> sorted_faces() const {
    std::vector<CellFace> faces;
    faces.reserve(work_.size() * (cover_.dimension + 1));
    for (int cell = 0; cell < std::ssize(work_); ++cell) {
      for (int corner = 0; corner <= cover_.dimension; ++corner) {
        CellFace face{{}, cell, corner};
        for (int i = 0; i < cover_.dimension; ++i)
          face.vertex_keys[i] = work_[cell].bare->vertex_keys[i < corner ? i : i + 1];
        std::ranges::sort(face.vertex_keys);
        faces.push_back(face);
      }
    }
    std::ranges::sort(faces, {}, &CellFace::vertex_keys);
    return faces;
  }

  void join_cells() {
    std::vector<CellFace> faces = sorted_faces();
    for (std::size_t i = 0; i < faces.size(); ++i) {
      if (i + 1 == faces.size() || faces[i + 1].vertex_keys != faces[i].vertex_keys) {
        if (work_[faces[i].cell].bare->owner == rank_) close_off(faces[i]);
        continue;
      }
      // The lower key leads, so that every rank finds the same facets.
      if (work_[faces[i + 1].cell].bare->key < work_[faces[i].cell].bare->key) std::swap(faces[i], faces[i + 1]);
      join(faces[i], work_[faces[i + 1].cell]);
      ++i;
    }
  }

  void join(const CellFace& face, const WorkCell& next) {
    const WorkCell& cell = work_[face.cell];
    if (!cell.dissection && !next.dissection && cell.whole.label == next.whole.label && !painting_.has_sheets()) {
      return cover_.bonds.push_back({cell.whole.element, next.whole.element});
    }
    const Vec3 normal = SimplexFrame(cell.bare->simplex).outward_normal(face.corner);
    cell.share_out(cell.bare->simplex.facet(face.corner), [&](const Filling& behind, Facet part) {
      next.share_out(std::move(part),
                     [&](const Filling& before, Facet shared) { meet(behind, before, std::move(shared), normal); });
    });
  }

  /// For a face with nothing but air, a hole or the grid's end beyond it.
  void close_off(const CellFace& face) {
    const WorkCell& cell = work_[face.cell];
    const Vec3 normal = SimplexFrame(cell.bare->simplex).outward_normal(face.corner);
    cell.share_out(cell.bare->simplex.facet(face.corner), [&](const Filling& filling, Facet part) {
      if (filling.element < 0) return;
      const int beyond = painting_.label_at(mean_point(part) + painting_.clearance() * normal);
      add_surface(filling.element, std::move(part), normal, painting_.is_ground(beyond) ? Painting::outside : beyond);
    });
  }

  const Painting& painting_;
  int rank_;
  Cover cover_;
  std::vector<WorkCell> work_;
  std::unordered_map<std::uint64_t, int> vertex_of_key_;
  std::map<std::array<int, 2>, Interface> interfaces_;
};

}  // namespace

void order_cracks(Cover& cover) {
  auto& cracks = cover.cracks;
  const auto is_owned = [&cover](const Crack& crack) { return cover.owns(crack.elements[0]); };
  cover.owned_cracks = static_cast<int>(std::ranges::count_if(cracks, is_owned));
  std::ranges::stable_sort(cracks, {},
                           [&](const Crack& crack) { return std::pair(!is_owned(crack), cover.key_of(crack)); });
  for (std::size_t i = 1; i < cracks.size(); ++i) {
    if (cracks[i].elements == cracks[i - 1].elements && cracks[i].sheet == cracks[i - 1].sheet)
      cracks[i].ordinal = cracks[i - 1].ordinal + 1;
  }
}

Cover cut_cells(const Painting& painting, const std::vector<BareCell>& cells, int rank) {
  return CoverCutter(painting, rank).cut(cells);
}

}  // namespace talus
