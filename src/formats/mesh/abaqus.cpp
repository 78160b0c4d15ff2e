#include "formats/mesh/abaqus.hpp"

#include <fmt/core.h>

#include <numbers>

#include "formats/mesh/abaqus_cards.hpp"
#include "formats/mesh/abaqus_elements.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

using Fields = Card::Fields;
using Cards = std::vector<const Card*>;

long long whole_number(std::string_view field, const Place& place) {
  if (const std::optional<long long> number = to_integer(field)) return *number;
  throw InputError(place, fmt::format("{} is not a whole number", excerpt(field)),
                   "Correct it, or export the mesh again");
}

/// Fields that are empty or absent are 0.
double real_at(const Fields& fields, std::size_t index, const Place& place) {
  if (index >= fields.size() || fields[index].empty()) return 0;
  if (const std::optional<double> number = to_number(fields[index])) return *number;
  throw InputError(place, fmt::format("{} is not a number", excerpt(fields[index])),
                   "Correct it, or export the mesh again");
}

Vec3 point_at(const Fields& fields, std::size_t first, const Place& place) {
  return {real_at(fields, first, place), real_at(fields, first + 1, place), real_at(fields, first + 2, place)};
}

/// Where an instance puts its part: moved first, then turned about an axis.
struct Placement {
  Vec3 shift{};
  Vec3 pivot{};
  Vec3 axis{};
  double angle = 0;

  Vec3 operator()(const Vec3& point) const {
    if (angle == 0) return point + shift;
    const Vec3 arm = point + shift - pivot;
    return pivot + std::cos(angle) * arm + std::sin(angle) * cross(axis, arm) +
           (1 - std::cos(angle)) * dot(axis, arm) * axis;
  }
};

Placement placement_of(const Card& instance) {
  Placement placement;
  instance.for_each_line([&](const Fields& fields, const Place& place) {
    if (fields.size() <= 3) {
      placement.shift = point_at(fields, 0, place);
      return;
    }
    placement.pivot = point_at(fields, 0, place);
    const Vec3 along = point_at(fields, 3, place) - placement.pivot;
    if (norm(along) == 0) throw InputError(place, "the axis of rotation has no length", "Give two different points");
    placement.axis = along / norm(along);
    placement.angle = real_at(fields, 6, place) * std::numbers::pi / 180;
  });
  return placement;
}

/// The nodes or the elements of an instance or of the whole model, by number and by set.
struct Catalogue {
  Numbering numbers;
  std::map<std::string, std::vector<int>> sets;  ///< by folded name
};

enum Kind { of_nodes, of_elements };

class AbaqusReader {
 public:
  ElementMesh read(const Deck& deck, const Place& place) {
    std::map<std::string, Cards> parts;
    Cards model;
    Cards instance;
    Cards* open = &model;
    for (const Card& card : deck.cards()) {
      refuse_generators(card);
      if (card.keyword == "part") {
        open = &parts[folded(card.parameter("name"))];
      } else if (card.keyword == "instance") {
        instance = {&card};
        open = &instance;
      } else if (card.keyword == "end instance" || card.keyword == "end part") {
        if (open == &instance) add_instance(instance, parts);
        open = &model;
      } else {
        open->push_back(&card);
      }
    }
    // Meshers export parts without an assembly.
    if (scopes_.empty()) {
      for (const auto& [name, cards] : parts) add_scope(name, cards, {});
    }
    const bool several_bodies = scopes_.size() > 1;
    add_scope({}, model, {});
    // Instances have nodes of their own where they touch.
    if (several_bodies) mesh_.join_coincident_nodes(place);
    return std::move(mesh_);
  }

 private:
  static void refuse_generators(const Card& card) {
    bool generates = is_one_of(card.keyword, {"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"});
    if (card.keyword == "system") card.for_each_line([&](const Fields&, const Place&) { generates = true; });
    if (card.keyword == "node") generates = !is_one_of(lower(card.parameter("system")), {"", "r"});
    if (!generates) return;
    throw InputError(card.place,
                     fmt::format("this *{} generates or maps part of the mesh, which is not read", card.keyword),
                     "Export the mesh with every node and element written out in x, y and z");
  }

  void add_instance(const Cards& instance, const std::map<std::string, Cards>& parts) {
    const Card& card = *instance.front();
    const auto part = parts.find(folded(card.parameter("part")));
    if (part == parts.end()) {
      throw InputError(card.place, fmt::format("no part is named {}", excerpt(card.parameter("part"))),
                       "Define it before its instance");
    }
    Cards cards = part->second;
    cards.insert(cards.end(), instance.begin() + 1, instance.end());
    add_scope(folded(card.parameter("name")), cards, placement_of(card));
  }

  /// Nodes go first and sets last, since a deck may use them before it defines them.
  void add_scope(const std::string& name, const Cards& cards, const Placement& placement) {
    scope_ = &scopes_[name];
    if (cards.empty()) return;
    const Place file{cards.front()->place.file};
    for (const Card* card : cards) {
      if (card->keyword == "node") read_nodes(*card, placement);
    }
    (*scope_)[of_nodes].numbers.finish("node", file);
    for (const Card* card : cards) {
      if (card->keyword == "element") read_elements(*card);
    }
    (*scope_)[of_elements].numbers.finish("element", file);
    for (const Card* card : cards) {
      if (card->keyword == "nset" || card->keyword == "elset") read_set(*card);
    }
    for (const Card* card : cards) {
      if (card->keyword == "surface") read_surface(*card);
    }
  }

  void read_nodes(const Card& card, const Placement& placement) {
    std::vector<int> added;
    card.for_each_line([&](const Fields& fields, const Place& place) {
      added.push_back(mesh_.add_node(placement(point_at(fields, 1, place)), place));
      (*scope_)[of_nodes].numbers.add(whole_number(fields[0], place), added.back());
    });
    add_to_set(card, of_nodes, added);
  }

  void read_elements(const Card& card) {
    const std::optional<AbaqusElementType> type = abaqus_element_type(card.parameter("type"), card.place);
    std::vector<int> added;
    std::vector<long long> numbers;  // the element's and its nodes', which may take several lines
    const auto refuse = [&](const Place& place) {
      throw InputError(
          place, fmt::format("element {} does not have the nodes of a {}", numbers[0], excerpt(card.parameter("type"))),
          "Correct it, or export the mesh again");
    };
    card.for_each_line([&](const Fields& fields, const Place& place) {
      if (!type) return;
      for (const std::string_view field : fields) numbers.push_back(whole_number(field, place));
      if (numbers.size() <= type->nodes) return;
      const bool is_line = type->shape == Shape::line;
      if (numbers.size() > type->nodes + (is_line ? 2 : 1)) refuse(place);  // a beam may add a node to orient it
      if (is_line) numbers[2] = numbers[type->nodes];
      Element element{type->shape, {}, numbers[0]};
      for (int i = 0; i < corner_count(type->shape); ++i) {
        element.corners[i] = node_index((*scope_)[of_nodes].numbers, numbers[i + 1], place);
      }
      added.push_back(mesh_.add_element(element, place));
      (*scope_)[of_elements].numbers.add(element.number, added.back());
      numbers.clear();
    });
    if (!numbers.empty()) refuse(card.place);
    add_to_set(card, of_elements, added);
  }

  /// Names count in any case, and keep their first spelling.
  const std::string& group_name(const std::string& name) {
    return spellings_.try_emplace(folded(name), name).first->second;
  }

  void add_to_set(const Card& card, Kind kind, const std::vector<int>& members) {
    const std::string name = card.parameter(kind == of_nodes ? "nset" : "elset");
    if (name.empty()) return;
    std::vector<int>& set = (*scope_)[kind].sets[folded(name)];
    set.insert(set.end(), members.begin(), members.end());
    if (card.parameters.contains("internal")) return;
    std::vector<int>& group = (kind == of_nodes ? mesh_.node_groups : mesh_.element_groups)[group_name(name)];
    group.insert(group.end(), members.begin(), members.end());
  }

  /// What a number or a set's name stands for, either of them perhaps as "instance.item". Numbers of elements that
  /// are not read stand for nothing.
  std::vector<int> members_of(std::string_view field, const Catalogue& home, Kind kind, const Place& place) {
    std::string name = folded(field);
    std::erase(name, '"');
    const Catalogue* catalogue = &home;
    if (const std::size_t dot = name.find('.'); dot != std::string::npos && scopes_.contains(name.substr(0, dot))) {
      catalogue = &scopes_[name.substr(0, dot)][kind];
      name.erase(0, dot + 1);
    }
    std::vector<int> members;
    if (const std::optional<long long> number = to_integer(name)) {
      if (const std::optional<int> index = catalogue->numbers.find(*number)) members.push_back(*index);
    } else if (catalogue->sets.contains(name)) {
      members = catalogue->sets.at(name);
    } else if (!name.empty()) {
      throw InputError(place, fmt::format("no set is named {}", excerpt(field)), "Define it before it is used");
    }
    mesh_.count_members(members.size(), place);
    return members;
  }

  std::vector<int> generated(const Fields& fields, const Catalogue& catalogue, const Place& place) {
    const long long first = whole_number(fields[0], place);
    const long long step = fields.size() > 2 ? whole_number(fields[2], place) : 1;
    if (fields.size() < 2 || first < 0 || step < 1) {
      throw InputError(place, "the line gives no range", "Give the first number, the last and a positive step");
    }
    const std::span<const Numbering::Entry> range = catalogue.numbers.between(first, whole_number(fields[1], place));
    mesh_.count_members(range.size() / step, place);
    std::vector<int> members;
    for (const auto& [number, index] : range) {
      if ((number - first) % step == 0) members.push_back(index);
    }
    return members;
  }

  std::vector<int> corners_of(const std::vector<int>& elements, const Place& place) {
    mesh_.count_members(4 * elements.size(), place);
    std::vector<int> corners;
    for (const int index : elements) {
      const Element& element = mesh_.elements[index];
      corners.insert(corners.end(), element.corners.begin(), element.corners.begin() + corner_count(element.shape));
    }
    return corners;
  }

  void read_set(const Card& card) {
    const Kind kind = card.keyword == "nset" ? of_nodes : of_elements;
    const std::string instance = folded(card.parameter("instance"));
    if (!instance.empty() && !scopes_.contains(instance)) {
      throw InputError(card.place, fmt::format("no instance is named {}", excerpt(card.parameter("instance"))),
                       "Correct the name");
    }
    const Scope& home = instance.empty() ? *scope_ : scopes_[instance];
    const std::string of_set = kind == of_nodes ? card.parameter("elset") : "";
    add_to_set(card, kind, corners_of(members_of(of_set, home[of_elements], of_elements, card.place), card.place));
    card.for_each_line([&](const Fields& fields, const Place& place) {
      if (card.parameters.contains("generate")) return add_to_set(card, kind, generated(fields, home[kind], place));
      for (const std::string_view field : fields) add_to_set(card, kind, members_of(field, home[kind], kind, place));
    });
  }

  void read_surface(const Card& card) {
    const std::string type = lower(card.parameter("type"));
    if (!is_one_of(type, {"", "element", "node"}) || card.parameters.contains("combine") ||
        card.parameters.contains("crop"))
      return;
    const Kind kind = type == "node" ? of_nodes : of_elements;
    const std::string& name = group_name(card.parameter("name"));
    card.for_each_line([&](const Fields& fields, const Place& place) {
      std::vector<int> members = members_of(fields[0], (*scope_)[kind], kind, place);
      const std::string label = fields.size() > 1 ? lower(fields[1]) : "";
      if (kind == of_elements && label.size() == 2 && is_digit(label[1]))
        return add_faces(name, members, label[1] - '1');
      // Without a face's number, the surface is all that is free.
      if (kind == of_elements) members = corners_of(members, place);
      mesh_.node_groups[name].insert(mesh_.node_groups[name].end(), members.begin(), members.end());
    });
  }

  void add_faces(const std::string& name, const std::vector<int>& elements, std::size_t side) {
    for (const int index : elements) {
      const std::vector<Face> faces = mesh_.elements[index].faces();
      if (side < faces.size()) mesh_.face_groups[name].push_back(faces[side]);
    }
  }

  using Scope = std::array<Catalogue, 2>;  ///< by Kind

  ElementMesh mesh_;
  std::map<std::string, Scope> scopes_;  ///< by the instance's folded name; the model's is empty
  Scope* scope_ = nullptr;               ///< the one being read
  std::map<std::string, std::string> spellings_;
};

}  // namespace

ElementMesh read_abaqus(const std::filesystem::path& file) { return AbaqusReader().read(Deck(file), {file.string()}); }

}  // namespace talus::formats
