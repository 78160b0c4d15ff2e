#include "formats/map_unit.hpp"

#include "formats/text.hpp"

namespace talus::formats {

MapUnit map_unit(const std::string& projection) {
  const std::string text = folded(projection);
  if (text.starts_with("geogc") || contains(text, "projection geographic")) return MapUnit::degrees;
  const bool feet =
      contains(text, "unit[\"foot") || contains(text, "unit[\"us survey foot") || contains(text, "units feet");
  return feet ? MapUnit::feet : MapUnit::metres;
}

bool could_be_degrees(double x, double y) { return x >= -181 && x <= 361 && y >= -91 && y <= 91; }

}  // namespace talus::formats
