#include "formats/text_file.hpp"

#include "formats/bytes.hpp"
#include "formats/encoding.hpp"

namespace talus {

std::string read_text(const std::filesystem::path& file) {
  return formats::decode_text(formats::read_bytes(file), file.string());
}

}  // namespace talus
