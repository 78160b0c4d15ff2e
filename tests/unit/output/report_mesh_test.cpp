#include <set>

#include "built_case.hpp"
#include "output/report/mesh.hpp"

namespace talus::report {
namespace {

const std::string layers = flow_case("plane_strain", "size = 0.13") +
                           region("upper", "polygon = [[0, 0], [10, 0], [10, 2], [4, 5], [0, 5]]") +
                           region("lower", "box = [[0, 0], [10, 1.5]]");
const std::string tunnel = flow_case("3d", "size = 1") + region("rock", "box = [[0, 0, 0], [5, 4, 3]]") +
                           region("hole", "box = [[1.2, -1, 0.7], [2.2, 5, 1.7]]", "void");

/// On all ranks. `region` is -1 for all regions.
double area_of(const Ranks& ranks, const Mesh& mesh, int region = -1) {
  double sum = 0;
  for (const Mesh::Cell& cell : mesh.cells) {
    Facet facet;
    for (int corner = 0; corner < mesh.corners; ++corner) facet.push_back(mesh.vertices[cell.vertices[corner]]);
    if (region < 0 || cell.region == region) sum += mesh.corners == 2 ? norm(facet[1] - facet[0]) : area(facet);
  }
  return ranks.sum(sum);
}

Mesh joined(const BuiltCase& built, const Tiles& tiles, int most = 1000000) {
  return join_tiles(built.ranks, tiles, built.painting.bounds(), most);
}

TEST(ReportMeshOnRanks, IsExactWhileItFits) {
  const BuiltCase built(layers);
  FlatTiles tiles = plane_tiles(built.cover);
  subdivide(tiles.area);
  const Mesh mesh = joined(built, tiles.area);
  EXPECT_EQ(mesh.spacing, 0);
  EXPECT_NEAR(area_of(built.ranks, mesh, 0), 26, 1e-4);
  EXPECT_NEAR(area_of(built.ranks, mesh, 1), 15, 1e-4);
  EXPECT_NEAR(area_of(built.ranks, joined(built, tiles.outline)), 31 + std::hypot(6, 3), 1e-4);
}

TEST(ReportMeshOnRanks, KeepsItsShapeAndASourceForEachVertexWhenCoarsened) {
  const BuiltCase built(layers);
  const Mesh mesh = joined(built, plane_tiles(built.cover).area, 400);
  EXPECT_GT(mesh.spacing, 0);
  EXPECT_THAT(built.ranks.sum(static_cast<double>(mesh.cells.size())),
              testing::AllOf(testing::Gt(300), testing::Le(400)));
  EXPECT_NEAR(area_of(built.ranks, mesh, 0), 26, 0.3);
  EXPECT_NEAR(area_of(built.ranks, mesh, 1), 15, 0.3);
  std::set<int> fed;
  for (const Mesh::Source& source : built.ranks.gather(mesh.sources)) fed.insert(source.vertex);
  EXPECT_EQ(fed.size(), mesh.vertices.size());
}

TEST(ReportMeshOnRanks, DoesNotDependOnThePartition) {
  const BuiltCase shared(tunnel);
  const BuiltCase alone(tunnel, MPI_COMM_SELF);
  const Mesh mesh = joined(shared, surface_tiles(shared.cover));
  const Mesh expected = joined(alone, surface_tiles(alone.cover));
  if (!shared.ranks.is_root()) return;
  ASSERT_EQ(mesh.vertices.size(), expected.vertices.size());
  ASSERT_EQ(mesh.cells.size(), expected.cells.size());
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) EXPECT_LT(norm(mesh.vertices[i] - expected.vertices[i]), 1e-9);
  for (std::size_t i = 0; i < mesh.cells.size(); ++i) EXPECT_EQ(mesh.cells[i].vertices, expected.cells[i].vertices);
}

TEST(ReportMeshOnRanks, HasTheSurfaceAndSectionsOfASolidAlsoOnGridPlanes) {
  const BuiltCase built(tunnel);
  EXPECT_NEAR(area_of(built.ranks, joined(built, surface_tiles(built.cover))), 94 - 2 + 16, 1e-4);
  for (const double y : {2.0, 2.37}) {
    const FlatTiles tiles = section_tiles(built.cover, {-Vec3::axis(1), {0, y, 0}}, built.painting.tolerance());
    EXPECT_NEAR(area_of(built.ranks, joined(built, tiles.area)), 14, 1e-4);
    EXPECT_NEAR(area_of(built.ranks, joined(built, tiles.outline)), 20, 1e-4);
  }
}

}  // namespace
}  // namespace talus::report
