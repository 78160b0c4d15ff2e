#pragma once

#include <filesystem>

#include "formats/mesh/elements.hpp"

namespace talus::formats {

/// The mesh of an Abaqus or CalculiX input file, with its instances in place and its sets and surfaces as groups.
ElementMesh read_abaqus(const std::filesystem::path& file);

}  // namespace talus::formats
