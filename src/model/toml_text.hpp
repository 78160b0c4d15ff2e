#pragma once

#include <string>

#include "talus/base/entry.hpp"

namespace talus {

/// The table that a TOML text holds. `file` names it in messages.
Entry parse_toml(const std::string& text, const std::string& file);

/// Applies "KEY=VALUE", as `--set` gives it. Entries of a list of tables go by their `name`.
void override_key(Entry& root, const std::string& assignment);

}  // namespace talus
