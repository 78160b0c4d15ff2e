#pragma once

#include <string>

#include "talus/base/entry.hpp"

namespace talus {

/// The table that a TOML text holds. `file` names it in messages.
Entry parse_toml(const std::string& text, const std::string& file);

/// Applies "KEY=VALUE", as `--set` gives it. Entries of a list go by their `name`, or their number from 1.
void override_key(Entry& root, const std::string& assignment);
/// The same for the dotted key of a place, which messages name.
void set_key(Entry& root, const Place& key, Entry value);
/// What that would replace. If it is absent, it is added as an empty table.
Entry& entry_at(Entry& root, const Place& key);

/// An entry's whole value on one line.
std::string text_of(const Entry& entry);

}  // namespace talus
