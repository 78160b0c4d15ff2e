#pragma once

#include <optional>

#include "talus/base/entry.hpp"

namespace talus {

/// Finds out how the entry at one place is read while it lives, since only a key's reader knows its unit.
class UnitWatch {
 public:
  explicit UnitWatch(Place place);
  UnitWatch(const UnitWatch&) = delete;
  UnitWatch& operator=(const UnitWatch&) = delete;
  ~UnitWatch();

  /// None unless it was read as a quantity.
  const std::optional<Unit>& unit() const { return unit_; }
  bool is_whole_number() const { return is_whole_number_; }

  /// For the readers of Entry.
  static void note(const Entry& entry, const Unit& unit, bool is_whole_number = false);

 private:
  Place place_;
  std::optional<Unit> unit_;
  bool is_whole_number_ = false;
  UnitWatch* outer_;
};

}  // namespace talus
