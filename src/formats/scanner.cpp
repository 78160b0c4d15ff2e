#include "formats/scanner.hpp"

#include <fmt/core.h>

#include "formats/text.hpp"

namespace talus::formats {

std::string_view Scanner::peek() const {
  const auto first = std::find_if_not(rest_.begin(), rest_.end(), is_blank);
  return {first, std::find_if(first, rest_.end(), is_blank)};
}

std::string_view Scanner::word() {
  const std::string_view next = peek();
  line_ += static_cast<int>(std::count(rest_.begin(), next.begin(), '\n'));
  rest_ = {next.end(), rest_.end()};
  if (!next.empty()) word_line_ = line_;
  return next;
}

std::string_view Scanner::rest_of_line() {
  ++line_;
  return trim(take_line(rest_));
}

double Scanner::number(std::string_view what) {
  const std::string_view text = word();
  std::optional<double> value = to_number(text);
  // Programs that follow the system's language write decimal commas.
  if (!value) {
    std::string with_point(text);
    std::replace(with_point.begin(), with_point.end(), ',', '.');
    value = to_number(with_point);
  }
  if (!value) fail_expecting(what, text);
  return *value;
}

long long Scanner::integer(std::string_view what) {
  const std::string_view text = word();
  const std::optional<long long> value = to_integer(text);
  if (!value) fail_expecting(what, text);
  return *value;
}

void Scanner::fail_expecting(std::string_view what, std::string_view found) const {
  if (found.empty()) {
    throw InputError(place(), fmt::format("the file ends where {} should follow", what),
                     "Copy or export it again, in full");
  }
  throw InputError(place(), fmt::format("{} stands where {} should be", excerpt(found), what),
                   "Correct it, or export the file again");
}

}  // namespace talus::formats
