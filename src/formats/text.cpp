#include "formats/text.hpp"

#include <array>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cwctype>

namespace talus::formats {
namespace {

/// No-break, narrow, thin, ideographic and zero-width spaces, and a stray byte-order mark.
constexpr std::array<std::string_view, 6> wide_blanks{"\u00A0", "\u202F", "\u2009", "\u3000", "\u200B", "\uFEFF"};

std::size_t leading_blank(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return is_blank(text.front()) ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

std::size_t trailing_blank(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.back())) return is_blank(text.back()) ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.ends_with(blank)) return blank.size();
  }
  return 0;
}

bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

/// Latin, Greek and Cyrillic letters all take two bytes in UTF-8.
void lower_two_byte_letter(char& lead, char& trail) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) return;
  const wint_t letter = towlower_l(((lead & 0x1F) << 6) | (trail & 0x3F), unicode);
  if (letter < 0x80 || letter >= 0x800) return;
  lead = static_cast<char>(0xC0 | (letter >> 6));
  trail = static_cast<char>(0x80 | (letter & 0x3F));
}

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (const std::size_t size = leading_blank(text)) text.remove_prefix(size);
  while (const std::size_t size = trailing_blank(text)) text.remove_suffix(size);
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (is_letter(result[i])) {
      result[i] |= 0x20;
    } else if ((result[i] & 0xE0) == 0xC0 && is_continuation(result[i + 1])) {
      lower_two_byte_letter(result[i], result[i + 1]);
    }
  }
  return result;
}

std::string folded(std::string_view name) {
  std::string result;
  for (name = trim(name); !name.empty();) {
    const std::size_t blank = leading_blank(name);
    if (blank == 0) {
      result += name.front();
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
    name.remove_prefix(std::max<std::size_t>(blank, 1));
  }
  return lower(result);
}

std::string excerpt(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size > 0 && size < text.size() && is_continuation(text[size])) --size;
  std::string shown(text.substr(0, size));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return is_ascii(c) && (c < ' ' || c == '\x7F'); }, ' ');
  return '"' + shown + (size < text.size() ? "...\"" : "\"");
}

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t most_shown = 60;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i) {
    if (!names[i].empty()) list += (list.empty() ? "" : ", ") + excerpt(names[i]);
  }
  return names.size() > most_shown ? list + ", ..." : list;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::optional<double> to_number(std::string_view text) {
  std::optional<double> value = parse_whole<double>(text);
  if (!value) {
    const std::size_t exponent = text.find_first_of("dD");
    if (exponent == std::string_view::npos) return std::nullopt;
    std::string with_e(text);
    with_e[exponent] = 'e';
    value = parse_whole<double>(with_e);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<long long> to_integer(std::string_view text) { return parse_whole<long long>(text); }

}  // namespace talus::formats
