#pragma once

#include "talus/base/registry.hpp"

// A table whose `model` selects a law of the Registry. `declare(keys, law)` adds its other keys.

namespace talus {

template <class Law, class Declare>
void declare_law(Keys& keys, Law& law, const std::string& model, const Declare& declare) {
  keys.word_among("model", {model}, "Selects this law", [](int) {}).required();
  declare(keys, law);
}

/// The model is one of `what` ("retention model"). Throws InputError.
template <class Law, class Declare>
std::unique_ptr<Law> read_law(const Entry& table, const std::string& what, const Declare& declare) {
  std::unique_ptr<Law> law = Registry<Law>::select(table, "model", what);
  Keys keys;
  declare_law(keys, *law, table.find("model")->text, declare);
  keys.read(table);
  return law;
}

template <class Law, class Declare>
std::vector<KeySet> describe_laws(const Declare& declare) {
  return Registry<Law>::describe(
      [&declare](Keys& keys, Law& law, const std::string& model) { declare_law(keys, law, model, declare); });
}

}  // namespace talus
