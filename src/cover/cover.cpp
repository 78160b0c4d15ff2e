#include "cover/cover.hpp"

#include "cover/bodies.hpp"
#include "cover/cutter.hpp"
#include "cover/ghost_owners.hpp"
#include "cover/partition.hpp"
#include "cover/surface_names.hpp"

namespace talus {
namespace {

/// A loose body that fills less of a cell than this comes from rounding, and would make the matrix singular.
constexpr double speck_fraction = 1e-9;

Halo link_ghosts(const Ranks& ranks, const Cover& cover) {
  const auto key_of = [&cover](int element) {
    return std::array{cover.cell_of(element).key, static_cast<std::uint64_t>(cover.elements[element].ordinal)};
  };
  return {ranks, cover.owned_elements,
          ghost_owners(ranks, cover.owned_elements, static_cast<int>(cover.elements.size()), key_of,
                       [&cover](int element) { return cover.cell_of(element).owner; })};
}

void remove_elements(Cover& cover, const std::function<bool(int element)>& is_removed) {
  std::vector<int> index(cover.elements.size(), -1);
  std::vector<Element> kept;
  int owned = 0;
  for (int element = 0; element < std::ssize(index); ++element) {
    if (is_removed(element)) continue;
    index[element] = static_cast<int>(kept.size());
    kept.push_back(std::move(cover.elements[element]));
    if (cover.owns(element)) ++owned;
  }
  cover.elements = std::move(kept);
  cover.owned_elements = owned;
  const auto renumber = [&index](std::array<int, 2>& pair) { pair = {index[pair[0]], index[pair[1]]}; };
  const auto is_broken = [](const std::array<int, 2>& pair) { return std::ranges::min(pair) < 0; };
  std::ranges::for_each(cover.bonds, renumber);
  std::erase_if(cover.bonds, is_broken);
  std::ranges::for_each(cover.interfaces, renumber, &Interface::elements);
  std::erase_if(cover.interfaces, [&](const Interface& interface) { return is_broken(interface.elements); });
  std::ranges::for_each(cover.cracks, renumber, &Crack::elements);
  std::erase_if(cover.cracks, [&](const Crack& crack) { return is_broken(crack.elements); });
  cover.owned_cracks = static_cast<int>(
      std::ranges::count_if(cover.cracks, [&cover](const Crack& crack) { return cover.owns(crack.elements[0]); }));
  for (SurfaceFace& face : cover.surface) face.element = index[face.element];
  std::erase_if(cover.surface, [](const SurfaceFace& face) { return face.element < 0; });
}

void drop_specks(const Ranks& ranks, Cover& cover) {
  const Bodies blocks = find_masses(ranks, cover);
  std::vector<double> fractions(blocks.count);
  for (int element = 0; element < cover.owned_elements; ++element) {
    fractions[blocks.body_of[element]] += cover.elements[element].fraction;
  }
  ranks.sum(fractions);
  if (fractions.empty() || std::ranges::min(fractions) >= speck_fraction) return;
  remove_elements(cover, [&](int element) { return fractions[blocks.body_of[element]] < speck_fraction; });
  cover.element_halo = link_ghosts(ranks, cover);
}

void add_bared_faces(const Painting& painting, const Standing& standing, Cover& cover) {
  const auto add = [&](const std::array<int, 2>& elements, const Face& face) {
    for (int side = 0; side < 2; ++side) {
      const int element = elements[side];
      const int beyond = cover.elements[elements[1 - side]].region;
      if (!cover.owns(element) || !standing.has(cover.elements[element].region) || standing.has(beyond)) continue;
      const Vec3 outward = side == 0 ? face.normal : -face.normal;
      const bool is_open =
          painting.layers_above(mean_point(face.facet) + painting.clearance() * outward, standing).empty();
      for (NamedFacet& part : name_surface(painting, face.facet, outward, beyond, is_open))
        cover.surface.push_back({{std::move(part.facet), outward}, element, part.boundaries});
    }
  };
  for (const Interface& interface : cover.interfaces) {
    for (const Face& face : interface.faces) add(interface.elements, face);
  }
  for (const Crack& crack : cover.cracks) add(crack.elements, crack);
  std::ranges::stable_sort(cover.surface, {}, &SurfaceFace::element);
}

}  // namespace

std::array<std::uint64_t, 6> Cover::key_of(const Crack& crack) const {
  const auto wide = [](int number) { return static_cast<std::uint64_t>(number); };
  const auto [first, second] = crack.elements;
  return {cell_of(first).key,  wide(elements[first].ordinal),
          cell_of(second).key, wide(elements[second].ordinal),
          wide(crack.sheet),   wide(crack.ordinal)};
}

Simplex Cover::simplex_of(int element) const {
  Simplex simplex{.dimension = dimension};
  for (int corner = 0; corner <= dimension; ++corner)
    simplex.points[corner] = vertices[cell_of(element).vertices[corner]];
  return simplex;
}

std::vector<Simplex> Cover::pieces_of(int element) const {
  return elements[element].is_whole() ? std::vector{simplex_of(element)} : elements[element].pieces;
}

void finish_cover(const Ranks& ranks, Cover& cover) {
  cover.element_halo = link_ghosts(ranks, cover);
  drop_specks(ranks, cover);
}

Cover build_cover(const Ranks& ranks, const Painting& painting, Timings& timings) {
  Share share;
  {
    const Timings::Scope scope(timings, Phase::partition);
    share = painting.model().cover.mesh ? partition_mesh(ranks, painting) : partition_grid(ranks, painting);
  }
  const Timings::Scope scope(timings, Phase::cover);
  Cover cover;
  ranks.together([&] { cover = cut_cells(painting, share.cells, ranks.rank()); });
  cover.imbalance = share.imbalance;
  finish_cover(ranks, cover);
  if (!ranks.any(cover.owned_elements > 0)) {
    const Region& last = painting.model().regions.back();
    throw SharedError(InputError(last.place, "the regions leave no ground", "Check their shapes and their order"));
  }
  return cover;
}

Cover standing_cover(const Ranks& ranks, const Painting& painting, const Cover& whole, const Standing& standing) {
  Cover cover{whole.dimension,
              whole.vertices,
              whole.vertex_keys,
              whole.cells,
              whole.elements,
              whole.owned_elements,
              {},
              whole.bonds,
              whole.surface,
              whole.interfaces,
              whole.cracks,
              whole.owned_cracks,
              whole.imbalance,
              {},
              {}};
  add_bared_faces(painting, standing, cover);
  remove_elements(cover, [&](int element) { return !standing.has(whole.elements[element].region); });
  finish_cover(ranks, cover);
  for (int element = 0, kept = 0; element < std::ssize(whole.elements); ++element) {
    const bool stands = kept < std::ssize(cover.elements) && cover.key_of(kept) == whole.key_of(element);
    cover.from_whole.push_back(stands ? kept++ : -1);
  }
  int kept = 0;
  for (const Crack& crack : whole.cracks) {
    const bool stands = std::min(cover.from_whole[crack.elements[0]], cover.from_whole[crack.elements[1]]) >= 0;
    cover.cracks_from_whole.push_back(stands ? kept++ : -1);
  }
  return cover;
}

}  // namespace talus
