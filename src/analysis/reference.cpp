#include "talus/analysis/reference.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "model/read_case.hpp"

namespace talus {
namespace {

using Json = nlohmann::ordered_json;
using Nesting = KeyInfo::Nesting;

const char* const introduction = R"page(# Case file reference

`talus reference` prints this page from the keys' declarations.

A case file is [TOML](https://toml.io). An unknown key is an error, and paths count from the case file's folder.

- A **quantity** is a bare number in the unit shown, or a text with a unit of its own: `"25 GPa"`, `"3 m/d"`,
  `"24.5 kN/m3"`, `"2 1/m"`. `yr` is 365.25 d.
- A **value** is a quantity, `{ series = "NAME", scale = 1 }` or `{ formula = "9810 * (10 - y)" }`. A formula is SI, in
  `x y z t`, with `pi + - * / ^ sin cos exp log sqrt abs min max` and `a < b ? c : d`.
- The built-in **boundaries** `left`, `right` (x), `front`, `back` (y, in 3D), `bottom` and `top` are the surface that
  lies on that face of the model's bounding box. `sides` is the first four and a terrain's rim. `ground` is the outer
  surface other than `sides` and `bottom`. The wall of a hole has its void region's name, and none of these.

## Top level
)page";

std::string heading_of(const KeyInfo& key, const std::string& path) {
  if (key.nesting == Nesting::list) return fmt::format("`[[{}]]`", path);
  return fmt::format("`[{}{}]`", path, key.nesting == Nesting::named ? ".NAME" : "");
}

void add_markdown(const std::vector<KeyInfo>& keys, const std::string& path, std::string& page) {
  page += "\n| key | takes | default | meaning |\n| --- | --- | --- | --- |\n";
  for (const KeyInfo& key : keys) {
    page +=
        fmt::format("| `{}` | {}{} | {} | {} |\n", key.name, key.form.words, key.range.empty() ? "" : ", " + key.range,
                    key.required ? "required" : key.fallback, key.meaning);
  }
  for (const KeyInfo& key : keys) {
    for (const KeySet& set : key.members) {
      const std::string own = path + key.name;
      page += fmt::format("\n{} {}{}\n", path.empty() ? "##" : "###", heading_of(key, own),
                          set.title.empty() ? "" : ": " + set.title);
      if (!set.meaning.empty()) page += "\n" + set.meaning + ".\n";
      add_markdown(set.keys, own + (key.nesting == Nesting::named ? ".NAME." : "."), page);
    }
  }
}

Json table_schema(const std::vector<KeyInfo>& keys);

Json key_schema(const KeyInfo& key) {
  if (key.members.empty()) return Json::parse(key.form.schema);
  Json kinds = Json::array();
  for (const KeySet& set : key.members) kinds.push_back(table_schema(set.keys));
  Json one = kinds.size() == 1 ? kinds[0] : Json{{"anyOf", kinds}};
  // The form of a table has a schema only if a list of such tables may stand for it.
  if (key.nesting == Nesting::single && !key.form.schema.empty())
    return {{"anyOf", Json::array({one, {{"type", "array"}, {"items", one}}})}};
  if (key.nesting == Nesting::single) return one;
  if (key.nesting == Nesting::list) return {{"type", "array"}, {"items", one}};
  return {{"type", "object"}, {"additionalProperties", one}};
}

Json table_schema(const std::vector<KeyInfo>& keys) {
  Json schema{{"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
  for (const KeyInfo& key : keys) {
    Json& property = schema["properties"][key.name] = key_schema(key);
    property["description"] =
        fmt::format("{} ({}{}{})", key.meaning, key.form.words, key.range.empty() ? "" : ", " + key.range,
                    key.fallback.empty() ? "" : "; default: " + key.fallback);
    if (key.required) schema["required"].push_back(key.name);
  }
  return schema;
}

}  // namespace

std::string case_reference() {
  std::string page = introduction;
  add_markdown(describe_case(), "", page);
  return page;
}

std::string case_schema() {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "Talus case file"}};
  schema.update(table_schema(describe_case()));
  return schema.dump(2) + "\n";
}

}  // namespace talus
