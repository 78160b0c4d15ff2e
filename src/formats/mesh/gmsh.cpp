#include "formats/mesh/gmsh.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/scanner.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

struct ElementType {
  Shape shape = Shape::point;
  int nodes = 0;
};

/// Gmsh's numbers for each shape, with their counts of nodes. The corners always come first.
std::optional<ElementType> element_type(long long code) {
  static const std::map<Shape, std::map<long long, int>> types{
      {Shape::point, {{15, 1}}},
      {Shape::line, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}}},
      {Shape::triangle, {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}}},
      {Shape::quadrilateral, {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}}},
      {Shape::tetrahedron, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {137, 16}}},
      {Shape::pyramid, {{7, 5}, {14, 14}, {19, 13}, {118, 30}, {119, 55}}},
      {Shape::prism, {{6, 6}, {13, 18}, {18, 15}, {90, 40}, {91, 75}}},
      {Shape::hexahedron, {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}}}};
  for (const auto& [shape, nodes] : types) {
    if (nodes.contains(code)) return ElementType{shape, nodes.at(code)};
  }
  return std::nullopt;
}

/// An entity or a physical group: its dimension and its number.
using Tag = std::pair<long long, long long>;

class GmshParser {
 public:
  GmshParser(std::string_view content, const std::string& file) : scanner_(content, file), place_{file} {}

  ElementMesh parse() {
    for (std::string_view word; !(word = scanner_.word()).empty();) {
      if (!word.starts_with('$')) continue;
      scanner_.rest_of_line();
      const std::string end = "$End" + std::string(word.substr(1));
      const bool known = read_section(word);
      for (std::string_view next; (next = scanner_.word()) != end;) {
        if (known || next.empty()) scanner_.fail_expecting(excerpt(end), next);
      }
    }
    for (const auto& [tag, members] : groups_) {
      std::vector<int>& group =
          mesh_.element_groups[names_.contains(tag) ? names_.at(tag) : std::to_string(tag.second)];
      group.insert(group.end(), members.begin(), members.end());
    }
    return std::move(mesh_);
  }

 private:
  /// False for a section that says nothing of the mesh.
  bool read_section(std::string_view name) {
    if (name == "$MeshFormat") {
      read_format();
    } else if (name == "$PhysicalNames") {
      read_names();
    } else if (name == "$Entities") {
      read_entities();
    } else if (name == "$Nodes") {
      in_blocks_ ? read_node_blocks() : read_node_list();
      nodes_.finish("node", {place_.file});
    } else if (name == "$Elements") {
      in_blocks_ ? read_element_blocks() : read_element_list();
    } else if (name == "$PartitionedEntities") {
      throw InputError(place(), "the mesh is partitioned", "Save it in one piece: Talus partitions it itself");
    } else {
      return false;
    }
    return true;
  }

  /// Binary files have no lines to speak of.
  const Place& place() {
    place_.line = binary_ ? 0 : scanner_.line();
    return place_;
  }
  double real() { return binary_ ? scanner_.binary<double>() : scanner_.number("a coordinate"); }
  long long integer() { return binary_ ? scanner_.binary<std::int32_t>() : scanner_.integer("a whole number"); }
  long long size() { return binary_ && in_blocks_ ? scanner_.binary<std::int64_t>() : integer(); }

  /// A minus sign only turns the elements over.
  long long group_number() { return std::abs(integer() % (1LL << 32)); }

  /// The braces keep the three reads in order.
  Vec3 point() { return Vec3{real(), real(), real()}; }

  void read_format() {
    const double version = scanner_.number("the format's version");
    binary_ = scanner_.integer("0 or 1") == 1;
    const long long word_size = scanner_.integer("the size of a number");
    scanner_.rest_of_line();
    in_blocks_ = version == 4.1;
    if (!in_blocks_ && !(version >= 2 && version < 3)) {
      throw InputError(place(), fmt::format("the file has Gmsh's format {}", version), "Save it in format 4.1 or 2.2");
    }
    if (binary_ && (word_size != 8 || integer() != 1)) {
      throw InputError(place(), "the binary mesh comes from another kind of machine", "Save it as ASCII");
    }
  }

  void read_names() {
    for (long long count = scanner_.integer("the number of names"); count > 0; --count) {
      const Tag tag{scanner_.integer("a group's dimension"), scanner_.integer("a group's number")};
      std::string_view name = scanner_.rest_of_line();
      if (name.size() >= 2 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
      if (!name.empty()) names_[tag] = name;
    }
  }

  void read_entities() {
    const std::array<long long, 4> counts{size(), size(), size(), size()};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (long long entity = 0; entity < counts[dimension]; ++entity) {
        std::vector<long long>& groups = entity_groups_[{dimension, integer()}];
        for (int corner = 0; corner < (dimension == 0 ? 1 : 2); ++corner) point();
        for (long long count = size(); count > 0; --count) groups.push_back(group_number());
        for (long long bounding = dimension == 0 ? 0 : size(); bounding > 0; --bounding) integer();
      }
    }
  }

  /// Format 2.2 gives its counts as text, also in binary files.
  long long listed_count() {
    const long long count = scanner_.integer("a count");
    scanner_.rest_of_line();
    return count;
  }

  void add_node(long long number) {
    const Vec3 node = point();
    nodes_.add(number, mesh_.add_node(node, place()));
  }

  void read_node_list() {
    for (long long count = listed_count(); count > 0; --count) add_node(integer());
  }

  /// Skips the totals and the range of numbers, which the blocks give anyway.
  long long block_count() { return std::array{size(), size(), size(), size()}.front(); }

  void read_node_blocks() {
    for (long long blocks = block_count(); blocks > 0; --blocks) {
      const Tag entity{integer(), integer()};
      const long long parameters = integer() == 0 ? 0 : entity.first;
      std::vector<long long> numbers;
      for (long long count = size(); count > 0 && numbers.size() <= limits::mesh_nodes; --count)
        numbers.push_back(size());
      for (const long long number : numbers) {
        add_node(number);
        for (long long i = 0; i < parameters; ++i) real();
      }
    }
  }

  ElementType read_type() {
    const long long code = integer();
    if (const std::optional<ElementType> type = element_type(code)) return *type;
    throw InputError(place(), fmt::format("elements of Gmsh's type {} are not read", code),
                     "Save the mesh with elements of order 1 or 2");
  }

  void add_element(long long number, const ElementType& type, std::span<const long long> groups) {
    Element element{type.shape, {}, number};
    for (int i = 0; i < type.nodes; ++i) {
      const long long node = size();
      if (i < corner_count(type.shape)) element.corners[i] = node_index(nodes_, node, place());
    }
    const int index = mesh_.add_element(element, place());
    mesh_.count_members(groups.size(), place());
    for (const long long group : groups) groups_[{dimension_of(type.shape), group}].push_back(index);
  }

  /// The first tag is the physical group, or 0.
  void add_tagged_element(long long number, const ElementType& type, long long tags) {
    const long long group = tags > 0 ? group_number() : 0;
    for (; tags > 1; --tags) integer();
    add_element(number, type, std::span(&group, group == 0 ? 0 : 1));
  }

  void read_element_list() {
    for (long long left = listed_count(); left > 0;) {
      if (binary_) {
        const ElementType type = read_type();
        const auto [count, tags] = std::array{integer(), integer()};
        for (long long i = 0; i < count; ++i, --left) add_tagged_element(integer(), type, tags);
      } else {
        const long long number = integer();
        const ElementType type = read_type();
        add_tagged_element(number, type, integer());
        --left;
      }
    }
  }

  void read_element_blocks() {
    for (long long blocks = block_count(); blocks > 0; --blocks) {
      const Tag entity{integer(), integer()};
      const ElementType type = read_type();
      for (long long count = size(); count > 0; --count) add_element(size(), type, entity_groups_[entity]);
    }
  }

  Scanner scanner_;
  Place place_;
  bool binary_ = false;
  bool in_blocks_ = false;  ///< format 4.1
  ElementMesh mesh_;
  Numbering nodes_;
  std::map<Tag, std::string> names_;
  std::map<Tag, std::vector<long long>> entity_groups_;
  std::map<Tag, std::vector<int>> groups_;
};

bool is_binary(std::string_view bytes) {
  Scanner start(bytes.substr(0, 100), {});
  return start.word() == "$MeshFormat" && !start.word().empty() && start.word() == "1";
}

}  // namespace

ElementMesh parse_gmsh(std::string bytes, const std::string& file) {
  if (!is_binary(bytes)) bytes = decode_text(std::move(bytes), file);
  if (!contains(bytes, "$MeshFormat")) {
    throw InputError({file}, "this is no mesh in Gmsh's format 4.1 or 2.2",
                     "Save it in one of those, or as an Abaqus file that ends in .inp");
  }
  return GmshParser(bytes, file).parse();
}

}  // namespace talus::formats
