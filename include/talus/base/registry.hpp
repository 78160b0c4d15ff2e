#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "talus/base/keys.hpp"

namespace talus {

/// The kinds of `Base` by name: laws, boundary conditions or stage types. A kind adds itself, in its own file:
///
///     const bool registered = Registry<RetentionLaw>::add<Gardner>("gardner", "What the manual says of it");
template <class Base>
class Registry {
 public:
  struct Kind {
    std::string meaning;
    std::function<std::unique_ptr<Base>()> make;
  };

  template <class Derived>
  static bool add(const std::string& name, const std::string& meaning) {
    return table().insert({name, {meaning, [] { return std::make_unique<Derived>(); }}}).second;
  }

  static const std::map<std::string, Kind>& kinds() { return table(); }

  /// Makes the kind that the key `selector` of `entry` names. It is one of `what` ("retention model").
  static std::unique_ptr<Base> select(const Entry& entry, const std::string& selector, const std::string& what) {
    std::vector<std::string> names;
    for (const auto& kind : table()) names.push_back(kind.first);
    entry.table();
    const Entry* chosen = entry.find(selector);
    if (chosen == nullptr) entry.fail("\"" + selector + "\" is missing", suggest("", names));
    return table().at(names[chosen->index_among(names, what)]).make();
  }

  /// The keys of each kind, as `declare` adds them.
  static std::vector<KeySet> describe(const std::function<void(Keys&, Base&, const std::string& name)>& declare) {
    std::vector<KeySet> sets;
    for (const auto& [name, kind] : table()) {
      const auto sample = kind.make();
      Keys keys;
      declare(keys, *sample, name);
      sets.push_back({name, kind.meaning, keys.describe()});
    }
    return sets;
  }

 private:
  static std::map<std::string, Kind>& table() {
    static std::map<std::string, Kind> kinds;
    return kinds;
  }
};

}  // namespace talus
