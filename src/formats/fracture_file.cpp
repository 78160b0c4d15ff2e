#include "formats/fracture_file.hpp"

#include "formats/drawn_outline.hpp"
#include "formats/stl.hpp"
#include "formats/text.hpp"
#include "formats/text_file.hpp"

namespace talus {
namespace {

using namespace formats;

std::vector<FractureShape> surface_shapes(const std::filesystem::path& file, int dimension) {
  if (dimension == 2)
    throw InputError({file.string()}, "an STL file holds surfaces, and this model is 2D", "Give traces instead");
  std::vector<FractureShape> shapes;
  for (const Triangle& triangle : read_surface(file))
    shapes.push_back({.points = {triangle.begin(), triangle.end()}, .continues = !shapes.empty()});
  return shapes;
}

std::vector<FractureShape> drawn_shapes(const Drawing& drawing, const std::string& layer, const std::string& file,
                                        int dimension) {
  std::vector<FractureShape> shapes;
  for (Polyline& line : drawn_lines(drawing, layer, file, dimension)) {
    if (dimension == 3 && line.front() != line.back()) {
      throw InputError({file}, "the drawing has an open line, and a fracture in 3D is a closed polygon",
                       "Draw closed 3D polylines or faces, on a `layer` of their own");
    }
    shapes.push_back({std::move(line)});
  }
  return shapes;
}

}  // namespace

std::vector<FractureShape> read_fractures(const std::filesystem::path& file, const std::string& layer, int dimension) {
  if (const std::optional<DrawingFormat> format = drawing_format(file))
    return drawn_shapes(read_drawing(file, *format, layer), layer, file.string(), dimension);
  if (!layer.empty()) throw InputError({file.string()}, "only a drawing has layers", "Leave `layer` out");
  if (lower(file.extension().string()) == ".stl") return surface_shapes(file, dimension);
  return parse_fracture_table(read_text(file), file.string(), dimension);
}

}  // namespace talus
