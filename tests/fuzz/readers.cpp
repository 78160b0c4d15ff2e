// Each reader must give a result that keeps its promises, or an InputError. FUZZED names the one to run.
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <functional>

#include "formats/fracture_file.hpp"
#include "formats/mesh_file.hpp"
#include "formats/outline.hpp"
#include "formats/raster.hpp"
#include "formats/record.hpp"
#include "formats/stl.hpp"
#include "talus/base/error.hpp"

namespace talus {

/// The input as a file, for as long as this lives.
struct Sample {
  Sample(std::string_view bytes, const char* extension)
      : file(std::filesystem::temp_directory_path() / ("talus-fuzz-" + std::to_string(getpid()) + extension)) {
    std::ofstream(file, std::ios::binary) << bytes;
  }
  ~Sample() { unlink(file.c_str()); }

  std::filesystem::path file;
};

void require(bool promise) {
  if (!promise) std::abort();
}

void check(const SimplexMesh& mesh) {
  const auto check_corners = [&](const auto& corners, int count) {
    for (int i = 0; i < count; ++i) require(static_cast<std::size_t>(corners[i]) < mesh.vertices.size());
  };
  for (const auto& simplex : mesh.simplices) check_corners(simplex, mesh.dimension + 1);
  for (const auto& group : mesh.surface_groups) {
    for (const auto& facet : group.second) check_corners(facet, mesh.dimension);
  }
  for (const auto& group : mesh.volume_groups) {
    for (const int simplex : group.second) require(static_cast<std::size_t>(simplex) < mesh.simplices.size());
  }
}

void fuzz_abaqus(std::string_view bytes) { check(read_mesh(Sample(bytes, ".inp").file)); }

void fuzz_fractures(std::string_view bytes) {
  const Sample sample(bytes, ".csv");
  for (const FractureShape& shape : read_fractures(sample.file, {}, 2 + static_cast<int>(bytes.size() % 2)))
    require(!shape.points.empty() && shape.radius >= 0);
}

void fuzz_gmsh(std::string_view bytes) { check(read_mesh(Sample(bytes, ".msh").file)); }

void fuzz_outline(std::string_view bytes) { require(read_outline(Sample(bytes, ".csv").file, {}).size() >= 3); }

void fuzz_raster(std::string_view bytes) {
  const Raster raster = read_raster(Sample(bytes, ".asc").file);
  require(raster.dx > 0 && raster.heights.size() == static_cast<std::size_t>(raster.columns) * raster.rows);
}

void fuzz_record(std::string_view bytes) {
  const Sample sample(bytes, ".csv");
  const std::vector<RecordRequest> requests{{sample.file},
                                            {sample.file, {}, "höhe"},
                                            {sample.file, {"Day", "Month", "Year"}},
                                            {sample.file, {}, {}, "%d.%m.%Y %H:%M"}};
  const Record record = read_record(requests[bytes.size() % requests.size()]);
  require(!record.times.empty() && record.values.size() == record.times.size());
  require(std::adjacent_find(record.times.begin(), record.times.end(), std::greater_equal<>()) == record.times.end());
}

void fuzz_stl(std::string_view bytes) { require(!read_closed_surface(Sample(bytes, ".stl").file).empty()); }

}  // namespace talus

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    talus::FUZZED({reinterpret_cast<const char*>(data), size});
  } catch (const talus::InputError&) {
    return 0;
  }
  return 0;
}
