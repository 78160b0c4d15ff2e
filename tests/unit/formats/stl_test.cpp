#include "formats/stl.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "samples.hpp"

namespace talus::samples {
namespace {

using Surface = std::vector<Triangle>;

Surface tetrahedron() {
  const Vec3 a{0, 0, 0};
  const Vec3 b{2, 0, 0};
  const Vec3 c{0, 3, 0};
  const Vec3 d{0, 0, 4.5};
  return {{a, c, b}, {a, b, d}, {b, c, d}, {a, d, c}};
}

std::string ascii(const Surface& surface) {
  std::ostringstream text;
  text.precision(17);
  text << "solid vertex of a dam\n";
  for (const Triangle& triangle : surface) {
    text << "facet normal nan nan nan\nouter loop\n";
    for (const Vec3& corner : triangle) text << "vertex " << corner[0] << ' ' << corner[1] << ' ' << corner[2] << '\n';
    text << "endloop\nendfacet\n";
  }
  return text.str() + "endsolid\n";
}

std::string binary(const Surface& surface) {
  std::string bytes = "solid, though binary";
  bytes.resize(80, ' ');
  append<std::uint32_t>(bytes, {static_cast<std::uint32_t>(surface.size())});
  for (const Triangle& triangle : surface) {
    append<float>(bytes, {0, 0, 0});
    for (int k = 0; k < 9; ++k) append<float>(bytes, {static_cast<float>(triangle[k / 3][k % 3])});
    append<std::uint16_t>(bytes, {0});
  }
  return bytes;
}

class Surfaces : public WithFiles {
 protected:
  Surface read(const std::string& content) const { return read_closed_surface(write("dam.stl", content)); }
};

TEST_F(Surfaces, AsciiAndBinaryAgree) {
  EXPECT_EQ(read(ascii(tetrahedron())), tetrahedron());
  EXPECT_EQ(read(replaced(replaced(ascii(tetrahedron()), "vertex", "VERTEX"), "4.5", "4,5")), tetrahedron());
  EXPECT_EQ(read(binary(tetrahedron())), tetrahedron());
}

TEST_F(Surfaces, RoundedCornersAreJoinedAndCollapsedTrianglesDropped) {
  Surface surface = tetrahedron();
  surface[2][0][0] += 1e-6;
  surface.push_back({surface[0][0], surface[0][0], surface[0][1]});
  EXPECT_EQ(read(ascii(surface)), tetrahedron());
}

TEST_F(Surfaces, AnyMissingTriangleIsAHole) {
  expect_property([&] {
    Surface surface = tetrahedron();
    for (Triangle& triangle : surface) std::swap(triangle[0], triangle[any_between(0, 2)]);
    RC_ASSERT(read(binary(surface)).size() == 4U);
    surface.erase(surface.begin() + any_between(0, 3));
    expect_refusal([&] { read(binary(surface)); }, {"dam.stl", "holes", "3 edges"});
  });
}

TEST_F(Surfaces, DamageIsNamed) {
  expect_refusal([&] { read(binary(tetrahedron()).substr(0, 200)); }, {"announces 4", "holds 2"});
  expect_refusal([&] { read(replaced(ascii(tetrahedron()), "4.5", "high")); }, {"dam.stl:13", "high"});
  expect_refusal([&] { read("solid\nendsolid\n"); }, {"no triangles"});
  Surface surface = tetrahedron();
  surface[1][1][1] = std::numeric_limits<double>::quiet_NaN();
  expect_refusal([&] { read(binary(surface)); }, {"coordinate nan"});
}

TEST_F(Surfaces, SurviveDamage) {
  for (const std::string& sample : {ascii(tetrahedron()), binary(tetrahedron())}) {
    expect_to_survive_damage(sample, [&](const std::string& content) { read(content); });
  }
}

}  // namespace
}  // namespace talus::samples
