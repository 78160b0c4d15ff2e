#include "formats/mesh/abaqus_elements.hpp"

#include <fmt/core.h>

#include "formats/text.hpp"

namespace talus::formats {
namespace {

using Prefixes = std::initializer_list<std::string_view>;
using Shapes = std::map<long long, Shape>;

/// The number that follows one of the prefixes; 0 if none fits.
long long number_after(std::string_view name, Prefixes prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!name.starts_with(prefix)) continue;
    const std::string_view rest = name.substr(prefix.size());
    if (const auto number = to_integer(rest.substr(0, rest.find_first_not_of("0123456789")))) return *number;
  }
  return 0;
}

std::optional<AbaqusElementType> by_node_count(long long nodes, const Shapes& shapes) {
  if (!shapes.contains(nodes)) return std::nullopt;
  return AbaqusElementType{shapes.at(nodes), static_cast<std::size_t>(nodes)};
}

std::optional<AbaqusElementType> known_type(std::string_view name) {
  using enum Shape;
  if (const long long nodes = number_after(name, {"c3d", "dc3d", "dcc3d", "ac3d", "ec3d", "f3d", "coh3d", "sc"})) {
    return by_node_count(nodes, {{4, tetrahedron},
                                 {10, tetrahedron},
                                 {5, pyramid},
                                 {6, prism},
                                 {15, prism},
                                 {8, hexahedron},
                                 {20, hexahedron},
                                 {27, hexahedron}});
  }
  if (name.starts_with("stri")) return by_node_count(name == "stri3" ? 3 : 6, {{3, triangle}, {6, triangle}});
  if (const long long nodes = number_after(name, {"cpe", "cpeg", "cps", "cax", "cgax", "dc2d", "dcc2d", "dcax", "ac2d",
                                                  "acax", "coh2d", "cohax", "s", "ds", "m3d", "sfm3d", "r3d"})) {
    return by_node_count(nodes,
                         {{3, triangle}, {6, triangle}, {4, quadrilateral}, {8, quadrilateral}, {9, quadrilateral}});
  }
  // A beam's last digit is its order.
  if (const long long beam = number_after(name, {"b", "pipe"}))
    return AbaqusElementType{line, beam % 10 == 2 ? 3U : 2U};
  return by_node_count(number_after(name, {"t2d", "t3d", "dc1d", "r2d", "rax", "rb2d", "rb3d"}),
                       {{2, line}, {3, line}});
}

}  // namespace

std::optional<AbaqusElementType> abaqus_element_type(const std::string& name, const Place& place) {
  const std::string type = lower(name);
  for (const std::string_view prefix :
       {"spring", "dashpot", "mass", "rotaryi", "conn", "gap", "dcoup", "heatcap", "cin"}) {
    if (type.starts_with(prefix)) return std::nullopt;
  }
  if (const std::optional<AbaqusElementType> known = known_type(type)) return known;
  throw InputError(place, fmt::format("elements of type {} are not read", excerpt(name)),
                   "Give a continuum type of the same shape, such as CPE4 or C3D8");
}

}  // namespace talus::formats
