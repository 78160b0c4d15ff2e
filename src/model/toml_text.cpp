#include "model/toml_text.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <chrono>
#include <sstream>

namespace talus {
namespace {

constexpr int deepest_key = 32;

/// The parser limits the nesting of values, but would overflow the stack on a dotted key without end.
void refuse_endless_keys(const std::string& text, const std::string& file) {
  int line = 1;
  int dots = 0;
  char quote = 0;
  for (const char letter : text) {
    if (letter == '\n') quote = 0;
    if (quote != 0 || letter == '"' || letter == '\'' || letter == '#') {
      quote = quote == 0 ? (letter == '#' ? '\n' : letter) : (letter == quote ? '\0' : quote);
      continue;
    }
    if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
    if (letter == '.' && ++dots > deepest_key) {
      throw InputError({file, line}, fmt::format("a key has more than {} parts", deepest_key), "Correct this line");
    }
    if (letter == '\n') ++line;
  }
}

double seconds_since_1970(const toml::date& date, const toml::time& time = {}) {
  using namespace std::chrono;
  const sys_days midnight = year{date.year} / month{date.month} / day{date.day};
  return 86400.0 * static_cast<double>(midnight.time_since_epoch().count()) + 3600.0 * time.hour + 60.0 * time.minute +
         time.second;
}

std::string date_text(double seconds) {
  const std::tm moment = fmt::gmtime(static_cast<std::time_t>(seconds));
  return std::fmod(seconds, 86400) == 0 ? fmt::format("{:%F}", moment) : fmt::format("{:%FT%T}", moment);
}

void take_scalar(const toml::node& node, Entry& entry) {
  if (const auto* text = node.as_string()) {
    entry.kind = Entry::Kind::text;
    entry.text = text->get();
  } else if (node.is_number()) {
    entry.kind = Entry::Kind::number;
    entry.number = node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
    entry.text = fmt::format("{}", entry.number);
  } else if (const auto* flag = node.as_boolean()) {
    entry.kind = Entry::Kind::flag;
    entry.number = flag->get() ? 1 : 0;
    entry.text = flag->get() ? "true" : "false";
  } else if (node.is_time()) {
    entry.fail("a time of day needs its date", "Write it like 2020-01-31T12:00:00, or a duration like \"12 h\"");
  } else {
    const auto* moment = node.as_date_time();
    entry.kind = Entry::Kind::date;
    entry.number = moment != nullptr ? seconds_since_1970(moment->get().date, moment->get().time)
                                     : seconds_since_1970(node.as_date()->get());
    if (moment != nullptr) entry.number -= 60.0 * moment->get().offset.value_or(toml::time_offset{}).minutes;
    entry.text = "a date";
  }
}

Entry converted(const toml::node& node, const Place& place, bool has_lines) {
  Entry entry{.place = place};
  if (has_lines && !place.key.empty()) entry.place.line = static_cast<int>(node.source().begin.line);
  const auto below = [&](const std::string& key) {
    return Place{place.file, 0, place.key.empty() ? key : place.key + "." + key};
  };
  if (const auto* table = node.as_table()) {
    for (const auto& [key, member] : *table) {
      entry.items.push_back(converted(member, below(std::string(key.str())), has_lines));
      entry.items.back().name = key.str();
    }
    std::ranges::stable_sort(entry.items, {}, [](const Entry& item) { return item.place.line; });
  } else if (const auto* list = node.as_array()) {
    entry.kind = Entry::Kind::list;
    for (const toml::node& item : *list) {
      const auto name = item.is_table() ? (*item.as_table())["name"].value<std::string>() : std::nullopt;
      entry.items.push_back(converted(item, name ? below(*name) : place, has_lines));
    }
  } else {
    take_scalar(node, entry);
  }
  return entry;
}

std::optional<toml::table> try_parse(const std::string& text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    return {};
  }
}

std::vector<std::string> key_path(const std::string& key, const Place& place) {
  std::vector<std::string> path{""};
  bool quoted = false;
  for (const char letter : key) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == '.' && !quoted) {
      path.emplace_back();
    } else if (letter != ' ' || quoted) {
      path.back() += letter;
    }
  }
  if (quoted || std::ranges::count(path, "") > 0) throw InputError(place, "this is no key", "Write it like cover.size");
  return path;
}

Entry& member(Entry& parent, const std::string& name, const Place& place) {
  if (parent.kind == Entry::Kind::list) {
    std::vector<std::string> names;
    for (Entry& item : parent.items) {
      const Entry* given = item.find("name");
      if (given != nullptr && given->text == name) return item;
      if (given != nullptr) names.push_back(given->text);
    }
    for (std::size_t i = 0; i < parent.items.size(); ++i) {
      if (name == std::to_string(i + 1)) return parent.items[i];
    }
    throw InputError(
        place, fmt::format("no entry of {} has the name \"{}\"", parent.place.key, name),
        names.empty() ? fmt::format("Give its number, from 1 to {}", parent.items.size()) : suggest(name, names));
  }
  if (parent.kind != Entry::Kind::table)
    throw InputError(place, parent.place.key + " is no table", "Set it as a whole");
  const auto found = std::ranges::find(parent.items, name, &Entry::name);
  return found != parent.items.end() ? *found : parent.items.emplace_back(Entry{.place = place, .name = name});
}

}  // namespace

Entry parse_toml(const std::string& text, const std::string& file) {
  refuse_endless_keys(text, file);
  try {
    return converted(toml::parse(text), {file}, true);
  } catch (const toml::parse_error& error) {
    throw InputError({file, static_cast<int>(error.source().begin.line)}, std::string(error.description()),
                     "Correct the TOML here; texts and quantities with a unit go in straight quotes");
  }
}

void override_key(Entry& root, const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  const Place place{"--set", 0, assignment.substr(0, equals)};
  if (equals == std::string::npos) throw InputError(place, "the value is missing", "Write KEY=VALUE");
  refuse_endless_keys(assignment, place.file);
  // A shell strips the quotes from "10 d", so what is no TOML is taken as a text.
  const std::string text = assignment.substr(equals + 1);
  const auto parsed = try_parse("value = " + text);
  set_key(root, place,
          parsed ? converted(*parsed->get("value"), place, false)
                 : Entry{.kind = Entry::Kind::text, .place = place, .text = text});
}

Entry& entry_at(Entry& root, const Place& key) {
  Entry* target = &root;
  for (const std::string& name : key_path(key.key, key)) target = &member(*target, name, key);
  return *target;
}

void set_key(Entry& root, const Place& key, Entry value) {
  Entry& target = entry_at(root, key);
  value.name = target.name;
  target = std::move(value);
}

std::string text_of(const Entry& entry) {
  if (entry.kind == Entry::Kind::date) return date_text(entry.number);
  if (entry.kind != Entry::Kind::list && entry.kind != Entry::Kind::table) return entry.text;
  std::vector<std::string> parts;
  parts.reserve(entry.items.size());
  for (const Entry& item : entry.items) parts.push_back((item.name.empty() ? "" : item.name + " = ") + text_of(item));
  const bool is_list = entry.kind == Entry::Kind::list;
  return fmt::format("{}{}{}", is_list ? '[' : '{', fmt::join(parts, ", "), is_list ? ']' : '}');
}

}  // namespace talus
