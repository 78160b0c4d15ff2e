#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace talus::formats {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

/// Without blanks at either end, the invisible ones of Unicode included.
std::string_view trim(std::string_view text);

/// UTF-8 text in lower case.
std::string lower(std::string_view text);

/// A name as it is compared: in lower case, trimmed, and with one space for each run of blanks.
std::string folded(std::string_view name);

/// A piece of a file for a message: in quotes, short, and without control characters.
std::string excerpt(std::string_view text);

/// The first few dozen names, as excerpts with commas between them.
std::string listed(const std::vector<std::string>& names);

/// Removes the first line from `text` and returns it, without its line end.
std::string_view take_line(std::string_view& text);

/// A finite number as programs write it, Fortran's 1.5D+3 included.
std::optional<double> to_number(std::string_view text);

std::optional<long long> to_integer(std::string_view text);

}  // namespace talus::formats
