#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "talus/base/error.hpp"
#include "talus/base/vec3.hpp"

namespace talus::formats {

enum class Shape { point, line, triangle, quadrilateral, tetrahedron, pyramid, prism, hexahedron };

/// The corners of an edge or a face, in turn; -1 after the last.
using Face = std::array<int, 4>;

int dimension_of(Shape shape);
int corner_count(Shape shape);

/// An element by its corners, in the order that Gmsh and Abaqus share.
struct Element {
  Shape shape = Shape::point;
  std::array<int, 8> corners{};  ///< indices of nodes
  long long number = 0;          ///< in the file

  /// The edges of a plane element or the faces of a solid, in the order of Abaqus's S1, S2, ... and all turning one
  /// way.
  std::vector<Face> faces() const;
};

/// A mesh as its file has it.
struct ElementMesh {
  std::vector<Vec3> nodes;
  std::vector<Element> elements;                           ///< of any dimension
  std::map<std::string, std::vector<int>> element_groups;  ///< indices of elements
  std::map<std::string, std::vector<Face>> face_groups;
  std::map<std::string, std::vector<int>> node_groups;  ///< each stands for the outer faces that it spans

  /// These keep to the limits, and return the new index.
  int add_node(const Vec3& node, const Place& place);
  int add_element(const Element& element, const Place& place);

  /// To be called before `count` members join any group.
  void count_members(std::size_t count, const Place& place);

  void join_coincident_nodes(const Place& place);

 private:
  std::size_t members_ = 0;
};

/// From the numbers that a file gives its nodes or elements to their indices.
class Numbering {
 public:
  using Entry = std::pair<long long, int>;

  void add(long long number, int index) { entries_.emplace_back(number, index); }

  /// To be called between adding and finding. Refuses a number that is given twice.
  void finish(const std::string& what, const Place& place);

  std::optional<int> find(long long number) const;
  std::span<const Entry> between(long long first, long long last) const;

 private:
  std::vector<Entry> entries_;
};

/// The index of an element's node. Refuses a number that no node has.
int node_index(const Numbering& nodes, long long number, const Place& place);

}  // namespace talus::formats
