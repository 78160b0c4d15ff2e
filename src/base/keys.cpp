#include "talus/base/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <memory>

namespace talus {

Form forms::quantity(const Unit& unit) {
  return {unit.symbol == units::one.symbol ? "number" : std::string(unit.symbol), R"({"type":["number","string"]})"};
}

Form forms::text() { return {"text", R"({"type":"string"})"}; }

Form forms::point() { return {"point", list_of(quantity(units::metre)).schema}; }

Form forms::points() { return {"list of points", list_of(point()).schema}; }

Form forms::list_of(const Form& item) {
  return {"list of " + item.words, R"({"type":"array","items":)" + item.schema + "}"};
}

Form forms::either(const Form& first, const Form& second) {
  return {first.words + ", or " + second.words, R"({"anyOf":[)" + first.schema + "," + second.schema + "]}"};
}

Key& Key::required() {
  info_.required = true;
  return fallback("");
}

Key& Key::limit(const std::string& words, double bound, std::function<bool(double)> holds) {
  info_.range += fmt::format("{}{} {}", info_.range.empty() ? "" : " and ", words, bound);
  limits_.push_back(std::move(holds));
  return *this;
}

Key& Key::above(double bound) {
  return limit("above", bound, [bound](double value) { return value > bound; });
}

Key& Key::at_least(double bound) {
  return limit("at least", bound, [bound](double value) { return value >= bound; });
}

Key& Key::below(double bound) {
  return limit("below", bound, [bound](double value) { return value < bound; });
}

Key& Key::at_most(double bound) {
  return limit("at most", bound, [bound](double value) { return value <= bound; });
}

Key& Key::may_be_infinite() {
  may_be_infinite_ = true;
  return *this;
}

Key& Key::fallback(std::string words) {
  info_.fallback = std::move(words);
  return *this;
}

Key& Key::members(std::vector<KeySet> sets, KeyInfo::Nesting nesting) {
  info_.members = std::move(sets);
  info_.nesting = nesting;
  return *this;
}

double Key::read_quantity(const Entry& entry, const Unit& unit) const {
  const double value = entry.quantity(unit, may_be_infinite_);
  if (!std::ranges::all_of(limits_, [value](const auto& holds) { return holds(value); })) {
    entry.fail(entry.text + " is out of range", "Give a value " + info_.range);
  }
  return value;
}

Key& Keys::custom(std::string name, Form form, std::string meaning, Key::Reader reader) {
  Key& key = keys_.emplace_back();
  key.info_ = {.name = std::move(name), .meaning = std::move(meaning), .form = std::move(form)};
  key.reader_ = std::move(reader);
  return key;
}

Key& Keys::quantity(std::string name, double& target, const Unit& unit, std::string meaning) {
  Key& key = custom(std::move(name), forms::quantity(unit), std::move(meaning), {});
  key.reader_ = [&key, &target, unit](const Entry& entry) { target = key.read_quantity(entry, unit); };
  return key.fallback(fmt::format("{:g}", target));
}

Key& Keys::quantity(std::string name, std::optional<double>& target, const Unit& unit, std::string meaning) {
  Key& key = custom(std::move(name), forms::quantity(unit), std::move(meaning), {});
  key.reader_ = [&key, &target, unit](const Entry& entry) { target = key.read_quantity(entry, unit); };
  return key;
}

Key& Keys::per_axis(std::string name, std::optional<Vec3>& target, int dimension, const Unit& unit,
                    std::string meaning) {
  const Form one = forms::quantity(unit);
  Key& key =
      custom(std::move(name), forms::either(one, {"one per axis", forms::list_of(one).schema}), std::move(meaning), {});
  key.reader_ = [&key, &target, dimension, unit](const Entry& entry) {
    const bool listed = entry.kind == Entry::Kind::list;
    Vec3 values;
    for (int axis = 0; axis < dimension; ++axis) {
      values[axis] = key.read_quantity(listed ? entry.list_of(dimension, "values, one per axis")[axis] : entry, unit);
    }
    target = values;
  };
  return key;
}

Key& Keys::integer(std::string name, int& target, std::string meaning) {
  Key& key = custom(std::move(name), {"whole number", R"({"type":"integer"})"}, std::move(meaning), {});
  key.reader_ = [&key, &target](const Entry& entry) {
    target = entry.integer();
    key.read_quantity(entry, units::one);
  };
  return key.fallback(std::to_string(target));
}

Key& Keys::flag(std::string name, bool& target, std::string meaning) {
  const auto reader = [&target](const Entry& entry) { target = entry.flag(); };
  return custom(std::move(name), {"true or false", R"({"type":"boolean"})"}, std::move(meaning), reader)
      .fallback(target ? "true" : "false");
}

Key& Keys::text(std::string name, std::string& target, std::string meaning) {
  const auto reader = [&target](const Entry& entry) { target = entry.string(); };
  return custom(std::move(name), forms::text(), std::move(meaning), reader).fallback(target);
}

Key& Keys::word_among(std::string name, const std::vector<std::string>& words, std::string meaning,
                      const std::function<void(int)>& take) {
  Form form{fmt::format("`{}`", fmt::join(words, "`, `")),
            fmt::format(R"({{"enum":["{}"]}})", fmt::join(words, R"(",")"))};
  const auto reader = [words, take](const Entry& entry) { take(entry.index_among(words, "choice")); };
  return custom(std::move(name), std::move(form), std::move(meaning), reader);
}

Key& Keys::table(std::string name, std::string meaning, const std::function<void(Keys&)>& declare) {
  const auto nested = std::make_shared<Keys>();
  declare(*nested);
  const auto reader = [nested](const Entry& entry) { nested->read(entry); };
  return custom(std::move(name), {"table", ""}, std::move(meaning), reader).members({{"", "", nested->describe()}});
}

void Keys::reserve(const std::vector<std::string>& names) {
  reserved_.insert(reserved_.end(), names.begin(), names.end());
}

void Keys::check(Key::Reader rule) { rules_.push_back(std::move(rule)); }

void Keys::exclusive(std::vector<std::string> names, bool needed) {
  check([names = std::move(names), needed](const Entry& table) {
    const Entry* first = nullptr;
    for (const std::string& name : names) {
      const Entry* given = table.find(name);
      if (given == nullptr) continue;
      if (first != nullptr) given->fail(fmt::format("it conflicts with \"{}\"", first->name), "Keep one of the two");
      first = given;
    }
    if (needed && first == nullptr) {
      table.fail("a key is missing", fmt::format("Add one of: {}", fmt::join(names, ", ")));
    }
  });
}

void Keys::read(const Entry& table) const {
  std::vector<std::string> names;
  names.reserve(keys_.size());
  for (const Key& key : keys_) names.push_back(key.info_.name);
  for (const Entry& item : table.table()) {
    if (std::ranges::count(names, item.name) > 0) continue;
    if (std::ranges::count(reserved_, item.name) > 0) item.fail("this key is not built yet", "Remove it");
    item.fail("this key is unknown", suggest(item.name, names));
  }
  for (const Key& key : keys_) {
    if (const Entry* given = table.find(key.info_.name)) {
      key.reader_(*given);
    } else if (key.info_.required) {
      table.fail(fmt::format("\"{}\" is missing", key.info_.name), "Add it. " + key.info_.meaning);
    }
  }
  for (const auto& rule : rules_) rule(table);
}

std::vector<KeyInfo> Keys::describe() const {
  std::vector<KeyInfo> infos;
  infos.reserve(keys_.size());
  for (const Key& key : keys_) infos.push_back(key.info_);
  return infos;
}

}  // namespace talus
