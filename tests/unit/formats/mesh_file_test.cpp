#include "formats/mesh_file.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "formats/mesh/simplices.hpp"
#include "samples.hpp"

namespace talus::samples {
namespace {

using testing::ElementsAre;
using testing::Key;
using testing::Pair;
using testing::SizeIs;

double volume(const SimplexMesh& mesh) {
  double total = 0;
  for (const auto& simplex : mesh.simplices) {
    const auto edge = [&](int i) { return mesh.vertices.at(simplex[i]) - mesh.vertices.at(simplex[0]); };
    const double size =
        mesh.dimension == 2 ? cross(edge(1), edge(2))[2] / 2 : dot(cross(edge(1), edge(2)), edge(3)) / 6;
    EXPECT_GT(size, 0);
    total += size;
  }
  return total;
}

/// The facets that only one simplex has, with their corners sorted.
std::vector<std::vector<int>> outer_facets(const SimplexMesh& mesh) {
  std::map<std::vector<int>, int> counts;
  for (const auto& simplex : mesh.simplices) {
    for (int skipped = 0; skipped <= mesh.dimension; ++skipped) {
      std::vector<int> facet(simplex.begin(), simplex.begin() + mesh.dimension + 1);
      facet.erase(facet.begin() + skipped);
      std::sort(facet.begin(), facet.end());
      ++counts[facet];
    }
  }
  std::vector<std::vector<int>> outer;
  for (const auto& [facet, count] : counts) {
    if (count == 1) outer.push_back(facet);
  }
  return outer;
}

class Meshes : public WithFiles {
 protected:
  SimplexMesh gmsh(const std::string& content) const { return read_mesh(write("a.msh", content)); }
  SimplexMesh abaqus(const std::string& content) const { return read_mesh(write("a.inp", content)); }
};

constexpr const char* names = "$PhysicalNames\n2\n1 1 \"base\"\n2 1 \"soft clay\"\n$EndPhysicalNames\n";

std::string gmsh_2() {
  return std::string("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n") + names +
         "$Nodes\n5\n1 0 0 0\n2 2 0 0\n3 2 1 0\n40 0 1 0\n5 1 0 0\n$EndNodes\n"
         "$Elements\n3\n1 8 2 1 1 1 2 5\n2 3 2 1 1 1 40 3 2\n3 3 2 7 1 1 40 3 2\n$EndElements\n";
}

std::string gmsh_4() {
  return std::string("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n") + names +
         "$Entities\n0 1 1 0\n1 0 0 0 2 0 0 1 -1 0\n1 0 0 0 2 1 0 2 1 7 1 1\n$EndEntities\n$Comments\nby "
         "hand\n$EndComments\n"
         "$Nodes\n2 4 1 40\n1 1 1 2\n1\n2\n0 0 0 0\n2 0 0 1\n2 1 0 2\n3\n40\n2 1 0\n0 1 0\n$EndNodes\n"
         "$Elements\n2 2 1 2\n1 1 1 1\n1 1 2\n2 1 3 1\n2 1 2 3 40\n$EndElements\n";
}

std::string gmsh_2_binary() {
  std::string bytes = "$MeshFormat\n2.2 1 8\n";
  append<std::int32_t>(bytes, {1});
  bytes += std::string("\n$EndMeshFormat\n") + names + "$Nodes\n4\n";
  for (const int node : {0, 1, 2, 3}) {
    append<std::int32_t>(bytes, {node + 1});
    append<double>(bytes, {node == 1 || node == 2 ? 2.0 : 0.0, node > 1 ? 1.0 : 0.0, 0});
  }
  bytes += "\n$EndNodes\n$Elements\n3\n";
  append<std::int32_t>(bytes, {1, 1, 1, 1, 1, 1, 2, 3, 2, 1, 2, 1, 1, 2, 3, 4, 3, 7, 1, 2, 3, 4});
  return bytes + "\n$EndElements\n";
}

TEST_F(Meshes, GmshFormatsAgree) {
  for (const std::string& content : {gmsh_2(), gmsh_4(), replaced(gmsh_4(), "\n", "\r\n"), gmsh_2_binary()}) {
    const SimplexMesh mesh = gmsh(content);
    EXPECT_EQ(mesh.dimension, 2);
    EXPECT_THAT(mesh.vertices, ElementsAre(Vec3{0, 0}, Vec3{2, 0}, Vec3{2, 1}, Vec3{0, 1}));
    EXPECT_EQ(volume(mesh), 2);
    EXPECT_THAT(mesh.volume_groups, ElementsAre(Pair("7", ElementsAre(0, 1)), Pair("soft clay", ElementsAre(0, 1))));
    EXPECT_THAT(mesh.surface_groups, ElementsAre(Pair("base", ElementsAre(std::array{0, 1, -1}))));
  }
}

TEST_F(Meshes, GmshMistakesAreNamed) {
  expect_refusal([&] { gmsh(replaced(gmsh_4(), "4.1", "4")); }, {"a.msh:2", "4.1 or 2.2"});
  expect_refusal([&] { gmsh(replaced(gmsh_2(), "40 0 1 0", "4 0 1 0")); }, {"a.msh:20", "node 40"});
  expect_refusal([&] { gmsh(replaced(gmsh_2(), "5 1 0 0", "3 1 0 0")); }, {"node 3", "twice"});
  expect_refusal([&] { gmsh(replaced(gmsh_2(), "$Nodes\n5", "$Nodes\n999999999999")); }, {"a.msh:16", "$EndNodes"});
  expect_refusal([&] { gmsh(replaced(gmsh_2(), "3 2 1 0", "3 2 1 0.5")); }, {"surface in space"});
  expect_refusal([&] { gmsh(replaced(gmsh_2(), "3 2 1 0", "3 -2 1 0")); }, {"element 2", "twisted"});
  expect_refusal([&] { gmsh("(0 \"Fluent\")"); }, {"no mesh in Gmsh's format"});
}

constexpr const char* cube =
    "*Node\n1, 0, 0, 0\n2, 1, 0, 0\n3, 1, 1, 0\n4, 0, 1, 0\n** the top\n5, 0, 0, 1\n6, 1, 0, 1\n7, 1, 1, 1\n8, 0., 1., "
    "1.\n"
    "*ELEMENT, TYPE=C3D8R,\n ELSET=Rock\n1, 1, 2, 3, 4,\n5, 6, 7, 8\n";

std::string assembly() {
  return std::string("*Heading\n*Part, name=Cube\n") + cube +
         "*End Part\n*Assembly, name=A\n*Instance, name=Left, part=cube\n*End Instance\n"
         "*Instance, name=Right, part=Cube\n1, 0, 0\n1, 0.5, 0.5, 2, 0.5, 0.5, 90\n*End Instance\n"
         "*Elset, elset=_top, internal, instance=Left, generate\n1, 1, 1\n*Elset, elset=\"Dam toe\"\nRight.ROCK,\n"
         "*Surface, type=ELEMENT, name=Crest\n_top, S2\n*Nset, nset=Base\nLeft.1, Left.2, Left.3, Left.4, Left.5\n"
         "*End Assembly\n*Step\n*Node Output\nU\n*End Step\n";
}

TEST_F(Meshes, AbaqusInstancesArePlacedAndJoined) {
  const SimplexMesh mesh = abaqus(assembly());
  EXPECT_THAT(mesh.vertices, SizeIs(12));
  EXPECT_NEAR(volume(mesh), 2, 1e-12);
  EXPECT_THAT(outer_facets(mesh), SizeIs(20));
  EXPECT_THAT(mesh.volume_groups,
              ElementsAre(Pair("Dam toe", ElementsAre(6, 7, 8, 9, 10, 11)), Pair("Rock", SizeIs(12))));
  ASSERT_THAT(mesh.surface_groups, ElementsAre(Pair("Base", SizeIs(2)), Pair("Crest", SizeIs(2))));
  for (const auto& facet : mesh.surface_groups.at("Crest")) {
    for (const int corner : facet) EXPECT_EQ(mesh.vertices.at(corner)[2], 1);
    EXPECT_THAT(outer_facets(mesh), testing::Contains(testing::UnorderedElementsAreArray(facet)));
  }
}

TEST_F(Meshes, AbaqusPlaneElementsGoByTheirCorners) {
  write("nodes.inp", "1,0,0\n2,2,1\n3,4,0\n4,2,3\n5,4,3\n9,9,9\n");
  const SimplexMesh mesh = abaqus(
      "*NODE, INPUT=nodes.inp\n*ELEMENT, TYPE=CPE8RP, ELSET=dart\n1,1,2,3,4,9,9,9,9\n*ELEMENT, TYPE=CPS4\n2,3,5,4,4\n"
      "*ELEMENT, TYPE=T3D3, ELSET=side\n3,3,9,5\n*ELEMENT, TYPE=T2D2, ELSET=bolt\n4,1,5\n*ELEMENT, TYPE=MASS\n5,1\n");
  EXPECT_THAT(mesh.vertices, SizeIs(5));
  EXPECT_EQ(volume(mesh), 7);
  EXPECT_THAT(mesh.surface_groups, ElementsAre(Key("side")));
}

TEST_F(Meshes, AbaqusMistakesAreNamed) {
  expect_refusal([&] { abaqus(replaced(cube, "C3D8R", "U7")); }, {"a.inp:11", "U7"});
  expect_refusal([&] { abaqus(replaced(cube, "7, 8\n", "7\n")); }, {"element 1", "nodes"});
  expect_refusal([&] { abaqus(cube + std::string("*Elset, elset=a\nb\n")); }, {"a.inp:16", "\"b\""});
  expect_refusal([&] { abaqus(cube + std::string("*Ngen\n1, 8\n")); }, {"a.inp:15", "ngen"});
  expect_refusal([&] { abaqus("*Include, input=a.inp\n"); }, {"includes itself"});
  expect_refusal([&] { abaqus("*Include, input=b.inp\n"); }, {"a.inp:1", "b.inp"});
  expect_refusal([&] { abaqus("*Heading\n"); }, {"no plane or solid elements"});
}

TEST(Simplices, NeighboursConformHoweverTheNodesAreNumbered) {
  using formats::Shape;
  expect_property([] {
    // A cube with a pyramid on top, a prism at one side and a hexahedron collapsed to a prism at another.
    const std::vector<Vec3> points{{0, 0, 0},   {1, 0, 0},   {1, 1, 0},  {0, 1, 0},     {0, 0, 1},
                                   {1, 0, 1},   {1, 1, 1},   {0, 1, 1},  {0.5, 0.5, 2}, {2, 0.5, 0},
                                   {2, 0.5, 1}, {0.5, 2, 0}, {0.5, 2, 1}};
    formats::ElementMesh mesh;
    mesh.elements = {{Shape::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7}},
                     {Shape::pyramid, {4, 5, 6, 7, 8}},
                     {Shape::prism, {1, 9, 2, 5, 10, 6}},
                     {Shape::hexahedron, {3, 2, 11, 11, 7, 6, 12, 12}}};
    std::vector<int> numbers(points.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    for (int i = 1; i < static_cast<int>(numbers.size()); ++i) std::swap(numbers[i], numbers[any_between(0, i)]);
    mesh.nodes.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) mesh.nodes[numbers[i]] = points[i];
    for (formats::Element& element : mesh.elements) {
      for (int& corner : element.corners) corner = numbers[corner];
    }
    const SimplexMesh split = formats::split_into_simplices(mesh, "a.msh");
    RC_ASSERT(std::abs(volume(split) - 7.0 / 3) < 1e-12);
    RC_ASSERT(outer_facets(split).size() == 22U);
  });
}

TEST_F(Meshes, SurviveDamage) {
  for (const std::string& sample : {gmsh_2(), gmsh_4(), gmsh_2_binary()}) {
    expect_to_survive_damage(sample, [&](const std::string& content) { gmsh(content); });
  }
  expect_to_survive_damage(assembly(), [&](const std::string& content) { abaqus(content); });
}

}  // namespace
}  // namespace talus::samples
