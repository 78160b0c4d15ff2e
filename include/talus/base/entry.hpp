#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "talus/base/error.hpp"
#include "talus/base/units.hpp"
#include "talus/base/vec3.hpp"

namespace talus {

/// One value of a case file, and where it stands. Its readers throw an InputError if it is of another kind.
struct Entry {
  enum class Kind { flag, number, text, date, list, table };

  Kind kind = Kind::table;
  Place place{};
  std::string name{};          ///< its key within a table
  double number = 0;           ///< also a flag (0 or 1), and a date in seconds since 1970-01-01
  std::string text{};          ///< of a text; otherwise the value as typed, for messages
  std::vector<Entry> items{};  ///< of a list, or of a table in the file's order

  /// The member of a table, or null.
  const Entry* find(std::string_view key) const;

  /// A number in `unit`, or a text with a unit of its own. Finite unless `may_be_infinite`.
  double quantity(const Unit& unit, bool may_be_infinite = false) const;
  /// What follows the number in a text; empty for a bare number.
  std::string unit_symbol() const;
  int integer() const;
  bool flag() const;
  const std::string& string() const;
  const std::vector<Entry>& list() const;
  const std::vector<Entry>& table() const;

  /// The items of a list, or else this entry alone.
  std::vector<Entry> one_or_many() const;
  /// A list of exactly `count` items.
  const std::vector<Entry>& list_of(int count, std::string_view what) const;
  /// A list of `dimension` lengths.
  Vec3 point(int dimension) const;
  /// A list of at least `least` points.
  std::vector<Vec3> points(int dimension, int least) const;

  /// The position of this text among `names`, which are of `what` ("material").
  int index_among(const std::vector<std::string>& names, std::string_view what) const;

  [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const;
};

/// A remedy for the unknown `word`: the nearest of `names` if one is near, or else the list of them.
std::string suggest(const std::string& word, const std::vector<std::string>& names);

}  // namespace talus
