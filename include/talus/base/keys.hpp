#pragma once

#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "talus/base/entry.hpp"

namespace talus {

/// What a key's value looks like: in words for the manual, and as a JSON Schema for editors.
struct Form {
  std::string words;
  std::string schema;
};

namespace forms {

Form quantity(const Unit& unit);
Form text();
Form point();
Form points();
Form list_of(const Form& item);
Form either(const Form& first, const Form& second);

}  // namespace forms

struct KeyInfo;

/// The keys of a table. A table that comes in several kinds has a set for each, titled with the kind's name.
struct KeySet {
  std::string title;
  std::string meaning;
  std::vector<KeyInfo> keys;
};

/// All that the manual and the schema say of a key.
struct KeyInfo {
  /// How the tables of `members` stand under the key: one, `[[key]]`, or `[key.NAME]`.
  enum class Nesting { single, list, named };

  std::string name;
  std::string meaning;
  Form form;
  std::string range{};
  std::string fallback{};
  bool required = false;
  Nesting nesting = Nesting::single;
  std::vector<KeySet> members{};
};

/// A declared key, to which limits are added by chaining.
class Key {
 public:
  using Reader = std::function<void(const Entry&)>;

  Key& required();
  Key& above(double bound);
  Key& at_least(double bound);
  Key& below(double bound);
  Key& at_most(double bound);
  Key& may_be_infinite();
  /// The default in words, where it is not the bound variable's first value.
  Key& fallback(std::string words);
  Key& members(std::vector<KeySet> sets, KeyInfo::Nesting nesting = KeyInfo::Nesting::single);

  /// Reads a quantity, and refuses one outside the limits.
  double read_quantity(const Entry& entry, const Unit& unit) const;

 private:
  friend class Keys;

  Key& limit(const std::string& words, double bound, std::function<bool(double)> holds);

  KeyInfo info_;
  Reader reader_;
  std::vector<std::function<bool(double)>> limits_;
  bool may_be_infinite_ = false;
};

/// The keys of one table. Each is declared once and bound to the variable that takes its value; reading, checking, the
/// schema and the manual all follow from that. A variable's first value is the default, and it must outlive read().
class Keys {
 public:
  Key& quantity(std::string name, double& target, const Unit& unit, std::string meaning);
  Key& quantity(std::string name, std::optional<double>& target, const Unit& unit, std::string meaning);
  /// One quantity for all axes, or a list with one for each.
  Key& per_axis(std::string name, std::optional<Vec3>& target, int dimension, const Unit& unit, std::string meaning);
  Key& integer(std::string name, int& target, std::string meaning);
  Key& flag(std::string name, bool& target, std::string meaning);
  Key& text(std::string name, std::string& target, std::string meaning);
  Key& custom(std::string name, Form form, std::string meaning, Key::Reader reader);
  /// A nested table, whose keys `declare` adds.
  Key& table(std::string name, std::string meaning, const std::function<void(Keys&)>& declare);

  template <class Choice>
  Key& choice(const std::string& name, Choice& target, const std::vector<std::pair<std::string, Choice>>& options,
              const std::string& meaning) {
    std::vector<std::string> words;
    std::string initial;
    for (const auto& [word, value] : options) {
      words.push_back(word);
      if (value == target) initial = word;
    }
    const auto take = [&target, options](int index) { target = options[index].second; };
    return word_among(name, words, meaning, take).fallback(initial);
  }
  Key& word_among(std::string name, const std::vector<std::string>& words, std::string meaning,
                  const std::function<void(int)>& take);

  /// Names that the interface reserves, which are refused as not built yet.
  void reserve(const std::vector<std::string>& names);
  /// A rule between keys, tried once all of them are read.
  void check(Key::Reader rule);
  /// Refuses a table with more than one of these keys, and with none if `needed`.
  void exclusive(std::vector<std::string> names, bool needed);

  /// Reads the keys in the order of their declaration. Throws InputError.
  void read(const Entry& table) const;
  std::vector<KeyInfo> describe() const;

 private:
  std::deque<Key> keys_;
  std::vector<std::string> reserved_;
  std::vector<Key::Reader> rules_;
};

}  // namespace talus
