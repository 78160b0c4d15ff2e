#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "talus/base/error.hpp"

namespace talus::formats {

/// Walks through text word by word, and counts its lines for messages. The text must outlive it.
class Scanner {
 public:
  Scanner(std::string_view text, std::string file) : rest_(text), file_(std::move(file)) {}

  /// Empty at the end of the text.
  std::string_view word();
  std::string_view peek() const;

  /// What is left of the present line; the scanner moves to the next.
  std::string_view rest_of_line();

  /// `what` names the expected thing in the message, as in "a node's number".
  double number(std::string_view what);
  long long integer(std::string_view what);

  /// A value in this machine's binary form.
  template <class Value>
  Value binary() {
    if (rest_.size() < sizeof(Value)) fail_expecting("more data", {});
    Value value;
    std::memcpy(&value, rest_.data(), sizeof(Value));
    rest_.remove_prefix(sizeof(Value));
    return value;
  }

  bool at_end() const { return rest_.empty(); }

  /// Of the last word.
  int line() const { return word_line_; }
  Place place() const { return {file_, word_line_}; }

  [[noreturn]] void fail_expecting(std::string_view what, std::string_view found) const;

 private:
  std::string_view rest_;
  std::string file_;
  int line_ = 1;
  int word_line_ = 1;
};

}  // namespace talus::formats
