#include "formats/bytes.hpp"

#include <fmt/core.h>

#include <fstream>

#include "formats/limits.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {

std::string read_bytes(const std::filesystem::path& file, std::size_t first) {
  const Place place{file.string()};
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (status.type() == std::filesystem::file_type::not_found) {
    throw InputError(place, "there is no such file", "Check its name and folder");
  }
  if (!error && !std::filesystem::is_regular_file(status)) {
    throw InputError(place, "this is a folder or a device", "Name an ordinary file");
  }
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::ifstream stream(file, std::ios::binary);
  if (error || !stream) throw InputError(place, "the file cannot be opened", "Check its permissions");
  if (size > limits::file_bytes) {
    throw InputError(place, fmt::format("the file is larger than the limit of {} MiB", limits::file_bytes >> 20),
                     "Cut it down to what the model needs");
  }
  std::string bytes(std::min<std::uintmax_t>(size, first), '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw InputError(place, "the file cannot be read to its end", "Check that nothing is still writing it");
  }
  return bytes;
}

}  // namespace talus::formats
