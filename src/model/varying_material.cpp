#include "model/varying_material.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <sstream>

namespace talus {
namespace {

std::vector<std::string> words_of(std::string key) {
  std::erase(key, '"');
  std::istringstream text(key);
  std::vector<std::string> words;
  for (std::string word; std::getline(text, word, '.');) words.push_back(word);
  return words;
}

/// By its name, or in a list of tables by its number.
std::optional<std::size_t> place_of(const Entry& parent, const std::string& word) {
  for (std::size_t i = 0; i < parent.items.size(); ++i) {
    const bool is_listed = parent.kind == Entry::Kind::list && parent.items[i].kind == Entry::Kind::table;
    if (word == (is_listed ? std::to_string(i + 1) : parent.items[i].name)) return i;
  }
  return {};
}

bool is_quantity(const Entry& entry) {
  if (entry.kind != Entry::Kind::text) return entry.kind == Entry::Kind::number;
  return !entry.text.empty() && std::isalpha(static_cast<unsigned char>(entry.text[0])) == 0;
}

/// A table of the members in which some of the properties lie, or else of the others.
Entry members_of(const Entry& table, const std::vector<VaryingMaterial::Property>& properties, bool that_vary) {
  Entry part{.place = table.place, .name = table.name};
  for (std::size_t i = 0; i < table.items.size(); ++i) {
    const bool varies = std::ranges::any_of(properties, [i](const auto& property) { return property.path[0] == i; });
    if (varies == that_vary) part.items.push_back(table.items[i]);
  }
  return part;
}

/// What decides which equations a material takes part in.
auto nature_of(const Material& material) {
  return std::array{material.has_pore_water,         material.is_inelastic(), material.strength.softens(),
                    material.thermal.expansion != 0, material.swelling != 0,  material.base_density > 0};
}

}  // namespace

VaryingMaterial::VaryingMaterial(const Case& model, int index, Entry table, std::vector<Property> properties)
    : index_(index),
      dimension_(model.dimension()),
      given_(model.materials[index]),
      properties_(std::move(properties)),
      table_(std::move(table)),
      changed_(members_of(table_, properties_, true)),
      variants_(members_of(table_, properties_, false), model.material_needs()) {}

Material VaryingMaterial::read(const Vec3& position, bool says_where) const {
  for (const Property& property : properties_) {
    const double value = property.value(position);
    const std::vector<std::size_t>& path = property.path;
    const auto set = [&](Entry* entry) {
      for (std::size_t level = 1; level < path.size(); ++level) entry = &entry->items[path[level]];
      entry->kind = Entry::Kind::number;
      entry->number = value;
      if (!says_where) return;
      entry->text = fmt::format("{:g}, its value at ({:g}, {:g}{}),", value, position[0], position[1],
                                dimension_ == 3 ? fmt::format(", {:g}", position[2]) : "");
    };
    set(&table_.items[path[0]]);
    for (Entry& member : changed_.items) {
      if (member.name == table_.items[path[0]].name) set(&member);
    }
  }
  return variants_.read(table_, changed_);
}

Material VaryingMaterial::at(const Vec3& position) const {
  Material material;
  try {
    material = read(position, false);
  } catch (const InputError&) {
    material = read(position, true);
  }
  if (nature_of(material) != nature_of(given_))
    table_.fail("a key that varies in space turns a part of its behaviour on or off",
                "Give that key a typical value in the material, and a distribution that stays clear of 0");
  return material;
}

std::size_t VaryingMaterial::PositionHash::operator()(const Vec3& position) const {
  std::uint64_t hash = 0;
  // Adding 0 makes one of the two zeros.
  for (const double coordinate : position.components)
    hash = std::rotl(hash, 21) ^ std::bit_cast<std::uint64_t>(coordinate + 0.0);
  return hash;
}

const Material& VaryingMaterial::kept_at(const Vec3& position) const {
  const auto found = kept_.find(position);
  return (found != kept_.end() ? found : kept_.emplace(position, at(position)).first)->second;
}

bool VaryingMaterial::varies_in_weight() const {
  return std::ranges::any_of(changed_.items, [this](const Entry& member) {
    return member.name.ends_with("density") || member.name == "unit_weight" ||
           (member.name == "porosity" && given_.pore_water_density > 0);
  });
}

void vary_material(Case& model, const Entry& root, const std::string& key,
                   std::function<double(const Vec3& position)> value) {
  const std::vector<std::string> words = words_of(key);
  const Place place{model.file.string(), 0, key};
  if (words.size() < 3 || words[0] != "material")
    throw InputError(place, "only the keys of a material can vary in space", "Remove `correlation_length`");
  const Entry* table = root.find("material")->find(words[1]);
  if (table == nullptr)
    throw InputError(place, "there is no such material", suggest(words[1], names_of(model.materials)));

  VaryingMaterial::Property property{{}, words.back(), std::move(value)};
  const Entry* entry = table;
  for (std::size_t level = 2; level < words.size(); ++level) {
    const std::optional<std::size_t> member = place_of(*entry, words[level]);
    if (!member) throw InputError(place, "the material does not give this key", "Give it a typical value there");
    property.path.push_back(*member);
    entry = &entry->items[*member];
  }
  if (!is_quantity(*entry)) entry->fail("only a single quantity can vary in space", "Remove `correlation_length`");

  const auto index =
      static_cast<int>(std::ranges::find(model.materials, words[1], &Material::name) - model.materials.begin());
  std::vector<VaryingMaterial::Property> properties;
  if (const VaryingMaterial* earlier = find_varying(model, index)) properties = earlier->properties();
  std::erase_if(properties, [&](const auto& other) { return other.path == property.path; });
  // As `strength.cohesion` beside `wet.cohesion`.
  if (std::ranges::count(properties, property.name, &VaryingMaterial::Property::name) > 0)
    property.name = words[words.size() - 2] + "_" + property.name;
  properties.push_back(std::move(property));
  std::erase_if(model.varying_materials, [index](const auto& varying) { return varying->index() == index; });
  model.varying_materials.push_back(std::make_shared<VaryingMaterial>(model, index, *table, std::move(properties)));
  if (std::ssize(varying_names(model)) > most_varying_names)
    entry->fail(fmt::format("more than {} kinds of key vary in space", most_varying_names),
                "Remove `correlation_length` from some");
}

const VaryingMaterial* find_varying(const Case& model, int material) {
  for (const auto& varying : model.varying_materials) {
    if (varying->index() == material) return varying.get();
  }
  return nullptr;
}

std::vector<std::string> varying_names(const Case& model) {
  std::vector<std::string> names;
  for (const auto& varying : model.varying_materials) {
    for (const VaryingMaterial::Property& property : varying->properties()) {
      if (std::ranges::count(names, property.name) == 0) names.push_back(property.name);
    }
  }
  return names;
}

}  // namespace talus
