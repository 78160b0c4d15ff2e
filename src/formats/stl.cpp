#include "formats/stl.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstdint>
#include <limits>

#include "formats/bytes.hpp"
#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/point_welder.hpp"
#include "formats/scanner.hpp"
#include "formats/text.hpp"

namespace talus {
namespace {

using namespace formats;
using Edge = std::array<int, 2>;

constexpr std::size_t title_bytes = 80;
constexpr std::size_t header_bytes = 84;
constexpr std::size_t facet_bytes = 50;
/// Of the surface's extent. Exporters round the corners of neighbouring faces separately.
constexpr double rounded_corners = 1e-6;

void check_count(std::size_t triangles, const Place& place) {
  if (triangles <= limits::surface_triangles) return;
  throw InputError(place, fmt::format("the surface has more than the limit of {} triangles", limits::surface_triangles),
                   "Export it more coarsely");
}

std::uint32_t little_endian(std::string_view bytes, std::size_t at) {
  std::uint32_t value = 0;
  for (int i = 3; i >= 0; --i) value = value << 8 | static_cast<unsigned char>(bytes[at + i]);
  return value;
}

/// Binary files may start with "solid" too, so their size and content decide.
bool is_binary(std::string_view bytes) {
  if (bytes.size() < header_bytes) return false;
  if (bytes.size() == header_bytes + facet_bytes * little_endian(bytes, title_bytes)) return true;
  std::string start = lower(bytes.substr(0, 2000));
  const bool has_zeros = std::erase(start, '\0') > 0;
  return has_zeros && !contains(start, "vertex");
}

std::vector<Triangle> parse_binary(std::string_view bytes, const std::string& file) {
  const std::size_t count = little_endian(bytes, title_bytes);
  const std::size_t present = (bytes.size() - header_bytes) / facet_bytes;
  if (present != count) {
    throw InputError({file},
                     fmt::format("as a binary STL file it announces {} triangles, but holds {}", count, present),
                     "Copy or export it again, in full");
  }
  check_count(count, {file});
  std::vector<Triangle> triangles(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t after_normal = header_bytes + facet_bytes * i + 3 * sizeof(float);
    for (int k = 0; k < 9; ++k) {
      triangles[i][k / 3][k % 3] = std::bit_cast<float>(little_endian(bytes, after_normal + k * sizeof(float)));
    }
  }
  return triangles;
}

std::vector<Triangle> parse_ascii(std::string_view text, const std::string& file) {
  std::vector<Triangle> triangles;
  Triangle triangle;
  int corners = 0;
  Scanner scanner(text, file);
  while (!scanner.at_end()) {
    const std::string word = lower(scanner.word());
    if (word == "solid" || word == "endsolid") {
      scanner.rest_of_line();
    } else if (word == "vertex") {
      if (corners == 3) scanner.fail_expecting("the endloop of a triangle", word);
      for (double& coordinate : triangle[corners].components) coordinate = scanner.number("a coordinate");
      ++corners;
    } else if (word == "endloop") {
      if (corners != 3) scanner.fail_expecting("a vertex", word);
      triangles.push_back(triangle);
      if (triangles.size() > limits::surface_triangles) check_count(triangles.size(), scanner.place());
      corners = 0;
    }
  }
  if (corners != 0) scanner.fail_expecting("the rest of a triangle", {});
  return triangles;
}

double extent_of(const std::vector<Triangle>& triangles, const std::string& file) {
  Bounds bounds;
  for (const Triangle& triangle : triangles) {
    for (const Vec3& corner : triangle) bounds.add(corner, {file});
  }
  return bounds.diagonal();
}

/// Makes corners within `tolerance` equal, and drops the triangles that collapse. Returns the edges that an odd
/// number of triangles share.
std::vector<std::array<Vec3, 2>> weld(std::vector<Triangle>& triangles, double tolerance) {
  PointWelder welder(triangles.front()[0], tolerance);
  std::vector<Edge> edges;
  std::size_t kept = 0;
  for (const Triangle& triangle : triangles) {
    std::array<int, 3> ids{welder.index(triangle[0]), welder.index(triangle[1]), welder.index(triangle[2])};
    if (ids[0] == ids[1] || ids[1] == ids[2] || ids[2] == ids[0]) continue;
    triangles[kept++] = {welder.point(ids[0]), welder.point(ids[1]), welder.point(ids[2])};
    std::sort(ids.begin(), ids.end());
    edges.insert(edges.end(), {{ids[0], ids[1]}, {ids[1], ids[2]}, {ids[0], ids[2]}});
  }
  triangles.resize(kept);
  std::sort(edges.begin(), edges.end());
  std::vector<std::array<Vec3, 2>> open;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (i + 1 < edges.size() && edges[i] == edges[i + 1]) {
      ++i;
    } else {
      open.push_back({welder.point(edges[i][0]), welder.point(edges[i][1])});
    }
  }
  return open;
}

std::vector<Triangle> read_triangles(const std::filesystem::path& file) {
  const std::string name = file.string();
  std::string bytes = read_bytes(file);
  const bool binary = !bytes.starts_with("\x1F\x8B\x08") && is_binary(bytes);
  std::vector<Triangle> triangles =
      binary ? parse_binary(bytes, name) : parse_ascii(decode_text(std::move(bytes), name), name);
  if (triangles.empty()) throw InputError({name}, "the file holds no triangles", "Export the surface as an STL file");
  return triangles;
}

}  // namespace

std::vector<Triangle> read_surface(const std::filesystem::path& file) {
  std::vector<Triangle> triangles = read_triangles(file);
  weld(triangles, rounded_corners * extent_of(triangles, file.string()));
  return triangles;
}

std::vector<Triangle> read_closed_surface(const std::filesystem::path& file) {
  const std::string name = file.string();
  std::vector<Triangle> triangles = read_triangles(file);
  const double extent = extent_of(triangles, name);
  // The wider tolerance is spared a sound surface.
  std::vector<std::array<Vec3, 2>> open;
  for (const double tolerance : {1e-12, rounded_corners}) {
    open = weld(triangles, tolerance * extent);
    if (triangles.empty()) throw InputError({name}, "the file holds no triangles", "Export the solid as an STL file");
    if (open.empty()) return triangles;
  }
  const auto& [from, to] = open.front();
  throw InputError({name},
                   fmt::format("the surface has holes: {} edges border one, such as that from ({:.9g}, {:.9g}, {:.9g}) "
                               "to ({:.9g}, {:.9g}, {:.9g})",
                               open.size(), from[0], from[1], from[2], to[0], to[1], to[2]),
                   "Export a closed solid, or give terrain as a raster with `top` and `bottom`");
}

}  // namespace talus
