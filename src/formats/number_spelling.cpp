#include "formats/number_spelling.hpp"

#include <array>
#include <string>
#include <utility>

#include "formats/text.hpp"

namespace talus::formats {
namespace {

/// With ASCII for wide digits and typographic signs, and without the degree sign of a temperature.
std::string plain_spelling(std::string_view cell) {
  for (const std::string_view degrees : {"°", "°C", "℃"}) {
    if (cell.ends_with(degrees)) cell = trim(cell.substr(0, cell.size() - degrees.size()));
  }
  constexpr std::array<std::pair<std::string_view, char>, 19> replacements{{{"０", '0'},
                                                                            {"１", '1'},
                                                                            {"２", '2'},
                                                                            {"３", '3'},
                                                                            {"４", '4'},
                                                                            {"５", '5'},
                                                                            {"６", '6'},
                                                                            {"７", '7'},
                                                                            {"８", '8'},
                                                                            {"９", '9'},
                                                                            {"．", '.'},
                                                                            {"－", '-'},
                                                                            {"−", '-'},
                                                                            {"–", '-'},
                                                                            {"\u00A0", ' '},
                                                                            {"\u202F", ' '},
                                                                            {"\u2009", ' '},
                                                                            {"’", ' '},
                                                                            {"'", ' '}}};
  std::string plain;
  while (!cell.empty()) {
    const auto* found = std::find_if(replacements.begin(), replacements.end(),
                                     [&](const auto& replacement) { return cell.starts_with(replacement.first); });
    plain += found == replacements.end() ? cell.front() : found->second;
    cell.remove_prefix(found == replacements.end() ? 1 : found->first.size());
  }
  return plain;
}

/// Removes the marks from a leading "1,234,567". Marks that do not set off groups of three stay.
void remove_thousands_marks(std::string& text, char mark) {
  const auto digits_at = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size()) - at;
  };
  std::size_t at = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t leading = digits_at(at);
  if (leading == 0 || leading > 3 || text[at] == '0') return;
  for (at += leading; text[at] == mark && digits_at(at + 1) == 3; at += 3) text.erase(at, 1);
}

}  // namespace

std::optional<double> spelled_number(std::string_view cell, DecimalMark mark) {
  constexpr std::size_t longest_number = 100;
  if (cell.empty() || cell.size() > longest_number || is_letter(cell.front())) return std::nullopt;
  const char other = mark == DecimalMark::point ? ',' : '.';
  if (cell.find(other) == std::string_view::npos) {
    if (const std::optional<double> value = to_number(cell)) return value;
  }
  std::string text = plain_spelling(cell);
  remove_thousands_marks(text, contains(text, " ") ? ' ' : other);
  if (text.find(other) != std::string::npos) return std::nullopt;
  std::replace(text.begin(), text.end(), ',', '.');
  return to_number(text);
}

bool is_number(std::string_view cell) {
  return spelled_number(cell, DecimalMark::point) || spelled_number(cell, DecimalMark::comma);
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  return !is_digit(cell.back()) && is_one_of(lower(cell), {"nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null",
                                                           "none", "-", "--", "---", "–", "—"});
}

}  // namespace talus::formats
