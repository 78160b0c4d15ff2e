#include "talus/base/error.hpp"

namespace talus {

std::string Place::text() const {
  std::string text = file;
  if (line > 0) text.append(":").append(std::to_string(line));
  if (!key.empty()) text.append(text.empty() ? "" : ": ").append(key);
  return text;
}

InputError::InputError(const Place& place, const std::string& cause, const std::string& remedy)
    : Error(place.text() + ": " + cause + ". " + remedy + ".", ExitStatus::bad_input) {}

}  // namespace talus
