#include "formats/mesh_file.hpp"

#include "formats/bytes.hpp"
#include "formats/mesh/abaqus.hpp"
#include "formats/mesh/gmsh.hpp"
#include "formats/mesh/simplices.hpp"
#include "formats/text.hpp"

namespace talus {

SimplexMesh read_mesh(const std::filesystem::path& file) {
  using namespace formats;
  const bool abaqus = lower(file.extension().string()) == ".inp";
  return split_into_simplices(abaqus ? read_abaqus(file) : parse_gmsh(read_bytes(file), file.string()), file.string());
}

}  // namespace talus
