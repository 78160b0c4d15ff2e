#pragma once

#include <cstdint>

#include "base/halo.hpp"
#include "base/timings.hpp"
#include "cover/painting.hpp"

namespace talus {

/// A simplex of the mathematical cover that holds some of the model.
struct Cell {
  std::uint64_t key = 0;
  std::array<int, 4> vertices{};
  /// The same for cells that are shifted copies of each other; 0 if that is not known.
  std::uint64_t shape = 0;
  int owner = 0;
};

/// A manifold element: a connected part of a cell, all of one region.
struct Element {
  int cell = 0;
  /// Its place among the cell's elements.
  int ordinal = 0;
  int region = 0;
  /// Of the cell's volume.
  double fraction = 1;
  /// Simplices that fill it; none if it is the whole cell.
  std::vector<Simplex> pieces{};

  bool is_whole() const { return pieces.empty(); }
};

/// A flat piece of an element's boundary, with its outward normal.
struct Face {
  Facet facet;
  Vec3 normal;
};

struct SurfaceFace : Face {
  int element = 0;
  Boundary::Set boundaries;
};

/// All the faces between two elements of different regions, but for cracks. Normals point out of the first
/// element, which has the lower key; its owner assembles the interface.
struct Interface {
  std::array<int, 2> elements{};
  std::vector<Face> faces{};
};

/// A piece of a fracture's sheet between two elements, which are ordered as in an Interface. Where the sheet ends
/// within a cell, both are the same.
struct Crack : Face {
  std::array<int, 2> elements{};
  int sheet = 0;
  /// Its place among those with the same elements and sheet.
  int ordinal = 0;
};

/// A rank's share of the cut cover, with a ghost layer: the cells that have a vertex in common with its own. Its own
/// cells and elements come first.
struct Cover {
  int dimension = 0;
  std::vector<Vec3> vertices;
  std::vector<std::uint64_t> vertex_keys;
  std::vector<Cell> cells;
  std::vector<Element> elements;
  int owned_elements = 0;
  Halo element_halo;

  /// Elements of one region that touch across a face of their cells.
  std::vector<std::array<int, 2>> bonds;
  /// Of the owned elements, in their order.
  std::vector<SurfaceFace> surface;
  /// Each has an owned element on at least one side.
  std::vector<Interface> interfaces;
  /// Ghosts too. Those of owned first elements come first, in the order of their keys.
  std::vector<Crack> cracks;
  int owned_cracks = 0;

  double imbalance = 1;
  /// In a cover of what stands in a stage: the index here of each of the whole cover's elements and cracks, or -1.
  std::vector<int> from_whole;
  std::vector<int> cracks_from_whole;

  int element_for(int of_whole) const { return from_whole.empty() ? of_whole : from_whole[of_whole]; }

  int crack_for(int of_whole) const { return cracks_from_whole.empty() ? of_whole : cracks_from_whole[of_whole]; }
  bool owns(int element) const { return element < owned_elements; }
  const Cell& cell_of(int element) const { return cells[elements[element].cell]; }
  /// Orders elements in a way that does not depend on the partition.
  std::pair<std::uint64_t, int> key_of(int element) const { return {cell_of(element).key, elements[element].ordinal}; }
  std::array<std::uint64_t, 6> key_of(const Crack& crack) const;
  /// The whole cell of an element.
  Simplex simplex_of(int element) const;
  /// Simplices that fill an element, whole or not.
  std::vector<Simplex> pieces_of(int element) const;
};

/// Partitions and cuts the cover. Collective.
Cover build_cover(const Ranks& ranks, const Painting& painting, Timings& timings);

/// The part of a cover that stands, with the faces that absent regions leave bare as surface. Collective.
Cover standing_cover(const Ranks& ranks, const Painting& painting, const Cover& whole, const Standing& standing);

}  // namespace talus
