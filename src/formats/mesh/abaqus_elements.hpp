#pragma once

#include <optional>
#include <string>

#include "formats/mesh/elements.hpp"

namespace talus::formats {

struct AbaqusElementType {
  Shape shape = Shape::point;
  std::size_t nodes = 0;
};

/// From a name such as CPE8R. Nothing for springs, masses and the like; a type that is not known is refused.
std::optional<AbaqusElementType> abaqus_element_type(const std::string& name, const Place& place);

}  // namespace talus::formats
