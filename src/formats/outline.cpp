#include "formats/outline.hpp"

#include <fmt/core.h>

#include "formats/drawn_outline.hpp"
#include "formats/limits.hpp"
#include "formats/outline_table.hpp"
#include "formats/text.hpp"
#include "formats/text_file.hpp"
#include "talus/base/error.hpp"

namespace talus {
namespace {

using namespace formats;

std::vector<Vec3> read_corners(const std::filesystem::path& file, const std::string& layer) {
  if (const std::optional<DrawingFormat> format = drawing_format(file)) {
    return drawn_outline(read_drawing(file, *format, layer), layer, file.string());
  }
  if (!layer.empty()) throw InputError({file.string()}, "a table has no layers", "Leave `layer` out");
  return parse_outline_table(read_text(file), file.string());
}

}  // namespace

std::vector<Vec3> read_outline(const std::filesystem::path& file, const std::string& layer) {
  std::vector<Vec3> corners = read_corners(file, layer);
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  if (corners.size() < 3 || corners.size() > limits::outline_corners) {
    throw InputError({file.string()}, fmt::format("the outline has {} corners", corners.size()),
                     fmt::format("Give it from 3 to {}", limits::outline_corners));
  }
  return corners;
}

}  // namespace talus
