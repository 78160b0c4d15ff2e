#include "talus/base/entry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <numeric>

#include "base/unit_watch.hpp"

namespace talus {
namespace {

/// Typing mistakes between two words, a swap of neighbours counting as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    cost[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost.back().back();
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string shown(const Entry& entry) {
  if (entry.kind == Entry::Kind::list) return "a list";
  if (entry.kind == Entry::Kind::table) return "a table";
  return entry.kind == Entry::Kind::text ? fmt::format("\"{}\"", entry.text) : entry.text;
}

void expect(const Entry& entry, Entry::Kind kind, const std::string& remedy) {
  if (entry.kind != kind) entry.fail(shown(entry) + " does not fit here", remedy);
}

std::string how_to_write(const Unit& unit) {
  if (unit.symbol == units::one.symbol) return "Write a number";
  return fmt::format("Write {}: a number in {}, or a text such as \"2 {}\"", unit.measure, unit.symbol, unit.symbol);
}

std::pair<double, std::string> number_and_symbol(const Entry& entry, const Unit& unit) {
  std::string_view text = trimmed(entry.text);
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc()) entry.fail(shown(entry) + " does not start with a number", how_to_write(unit));
  return {number, std::string(trimmed(text.substr(end - text.data())))};
}

double read_text_quantity(const Entry& entry, const Unit& unit) {
  const auto [number, symbol] = number_and_symbol(entry, unit);
  if (symbol.empty()) return number;
  // UDUNITS would take the rest of "1,5 m" or "20 000 Pa" for a factor.
  const bool stray_digits = symbol.find_first_of("0123456789,.") == 0 && !symbol.starts_with("1/");
  if (stray_digits) entry.fail(shown(entry) + " is not one number", "Use a decimal point, and no thousands mark");
  if (const auto converted = convert(number, symbol, unit)) return *converted;
  if (!is_unit(symbol)) entry.fail(fmt::format("the unit \"{}\" is unknown", symbol), how_to_write(unit));
  entry.fail(fmt::format("{} is not {}", shown(entry), unit.measure), how_to_write(unit));
}

}  // namespace

const Entry* Entry::find(std::string_view key) const {
  const auto found = std::ranges::find(items, key, &Entry::name);
  return kind != Kind::table || found == items.end() ? nullptr : &*found;
}

double Entry::quantity(const Unit& unit, bool may_be_infinite) const {
  UnitWatch::note(*this, unit);
  if (kind != Kind::text) expect(*this, Kind::number, how_to_write(unit));
  const double value = kind == Kind::text ? read_text_quantity(*this, unit) : number;
  if (std::isnan(value) || (std::isinf(value) && !may_be_infinite)) {
    fail(shown(*this) + " is not a finite number", how_to_write(unit));
  }
  return value;
}

std::string Entry::unit_symbol() const { return kind == Kind::text ? number_and_symbol(*this, units::one).second : ""; }

int Entry::integer() const {
  UnitWatch::note(*this, units::one, true);
  expect(*this, Kind::number, "Write a whole number");
  if (number != std::floor(number) || std::abs(number) > std::numeric_limits<int>::max()) {
    fail(text + " is not a whole number of at most nine digits", "Write one");
  }
  return static_cast<int>(number);
}

bool Entry::flag() const {
  expect(*this, Kind::flag, "Write true or false, without quotes");
  return number != 0;
}

const std::string& Entry::string() const {
  expect(*this, Kind::text, "Write a text in quotes");
  return text;
}

const std::vector<Entry>& Entry::list() const {
  if (kind == Kind::table) fail("a table does not fit here", "Write a list in [ ], or head each entry with [[ ]]");
  expect(*this, Kind::list, "Write a list in [ ]");
  return items;
}

const std::vector<Entry>& Entry::table() const {
  expect(*this, Kind::table, "Write a table: { key = value }, or keys under a [header]");
  return items;
}

std::vector<Entry> Entry::one_or_many() const { return kind == Kind::list ? items : std::vector<Entry>{*this}; }

const std::vector<Entry>& Entry::list_of(int count, std::string_view what) const {
  const std::string remedy = fmt::format("Write a list of {} {}", count, what);
  expect(*this, Kind::list, remedy);
  if (std::ssize(items) != count) fail(fmt::format("this list has {} items", items.size()), remedy);
  return items;
}

Vec3 Entry::point(int dimension) const {
  const auto& coordinates = list_of(dimension, "coordinates");
  Vec3 point;
  for (int axis = 0; axis < dimension; ++axis) point[axis] = coordinates[axis].quantity(units::metre);
  return point;
}

std::vector<Vec3> Entry::points(int dimension, int least) const {
  std::vector<Vec3> points;
  for (const Entry& item : list()) points.push_back(item.point(dimension));
  if (std::ssize(points) < least) {
    fail(fmt::format("{} points are too few", points.size()), fmt::format("Give at least {}", least));
  }
  return points;
}

int Entry::index_among(const std::vector<std::string>& names, std::string_view what) const {
  const auto found = std::ranges::find(names, string());
  if (found == names.end()) fail(fmt::format("there is no {} \"{}\"", what, text), suggest(text, names));
  return static_cast<int>(found - names.begin());
}

void Entry::fail(const std::string& cause, const std::string& remedy) const { throw InputError(place, cause, remedy); }

std::string suggest(const std::string& word, const std::vector<std::string>& names) {
  if (names.empty()) return "Define it first";
  constexpr std::size_t longest_compared = 64;
  const auto distance = [&](std::string_view name) {
    return edit_distance(std::string_view(word).substr(0, longest_compared), name.substr(0, longest_compared));
  };
  const std::string& nearest = *std::ranges::min_element(names, {}, distance);
  if (distance(nearest) <= 1 + word.size() / 4) return fmt::format("Perhaps you mean \"{}\"", nearest);
  return fmt::format("Use one of: {}", fmt::join(names, ", "));
}

}  // namespace talus
