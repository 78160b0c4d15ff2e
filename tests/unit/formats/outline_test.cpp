#include "formats/outline.hpp"

#include <cstdint>
#include <numbers>

#include "formats/gdal.hpp"
#include "formats/loops.hpp"
#include "samples.hpp"

namespace talus::samples {
namespace {

using Corners = std::vector<Vec3>;

Corners slope() { return {{0, 0}, {40, 0}, {10.5, 20}, {0, 20}}; }
constexpr double slope_area = 505;

double area(const Corners& corners) {
  double twice = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) twice += cross(corners[i], corners[(i + 1) % corners.size()])[2];
  return std::abs(twice) / 2;
}

class Outlines : public WithFiles {
 protected:
  Corners read(const std::string& name, const std::string& content, const std::string& layer = {}) const {
    return read_outline(write(name, content), layer);
  }
};

TEST_F(Outlines, TablesOfCorners) {
  for (const char* text :
       {"0,0\n40,0\n10.5,20\n0,20\n", "Section A\nx (m);y (m)\n0;0\n40;0\n40;0\n10,5;20\n0;20\n0;0\n",
        "id,Y,X\n1,0,0\n2,0,40\n3,20,10.5\n4,20,0\n", "0 7 0\n40 7 0\n10.5 7 20\n0 7 20\n",
        "toe,0,0\nheel,40,0\ncrest,10.5,20\nback,0,20\n"}) {
    EXPECT_EQ(read("section.csv", text), slope()) << text;
  }
}

TEST_F(Outlines, UnclearTablesAreRefused) {
  expect_refusal([&] { read("a.csv", "1,0,0\n2,40,0\n3,0,20\n"); }, {"a.csv:1", "3 columns", "x and y"});
  expect_refusal([&] { read("a.csv", "x,y\n0,0\n40,\n0,20\n"); }, {"a.csv:3", "lacks"});
  expect_refusal([&] { read("a.csv", "x,y\nn/a,0\n40,0\n10,20\n0,20\n"); }, {"a.csv:2", "lacks"});
  expect_refusal([&] { read("a.csv", "0,0\n40,0\n0,0\n"); }, {"2 corners"});
  expect_refusal([&] { read("a.csv", "0,0\n40,0\n0,20\n", "CLAY"); }, {"`layer`"});
  expect_refusal([&] { read("a.dwg", "AC1027"); }, {"ASCII DXF"});
}

TEST(Loops, LinesJoinInAnyOrderAndDirection) {
  expect_property([] {
    const int count = any_between(3, 30);
    Corners corners;
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      corners.push_back(any_between(5, 10) * Vec3{std::cos(angle), std::sin(angle)});
    }
    std::vector<formats::Polyline> lines;
    for (int i = 0; i < count; ++i) {
      for (int copies = any_between(1, 2); copies > 0; --copies) {
        formats::Polyline line{corners[i], corners[(i + 1) % count] + Vec3{1e-9, 0}};
        if (any_between(0, 1) == 1) std::swap(line[0], line[1]);
        lines.insert(lines.begin() + any_between(0, static_cast<int>(lines.size())), line);
      }
    }
    const std::vector<formats::Polyline> loops = formats::closed_loops(lines, 1e-6, {});
    RC_ASSERT(loops.size() == 1U);
    RC_ASSERT(loops[0].size() == corners.size());
    RC_ASSERT(std::abs(area(loops[0]) - area(corners)) < 1e-6);
  });
}

TEST(Loops, GapsAndBranchesAreLocated) {
  const formats::Polyline hole{{1, 1}, {2, 1}, {1, 2}, {1, 1}};
  expect_refusal(
      [&] {
        formats::closed_loops({hole, {{0, 0}, {9, 0}, {0, 9}, {0, 0.1}}}, 1e-6, {});
      },
      {"open", "(0, 0.1)"});
  expect_refusal(
      [] {
        formats::closed_loops({{{0, 0}, {9, 0}}, {{9, 0}, {0, 9}}, {{9, 0}, {9, 9}}}, 1e-6, {});
      },
      {"3 lines meet at (9, 0)"});
}

/// DXF from its codes and values, set apart by spaces.
std::string dxf(const std::string& entities, const std::string& before = {}) {
  return replaced(before + "0 SECTION 2 ENTITIES " + entities + "0 ENDSEC 0 EOF ", " ", "\r\n");
}

std::string polyline_on(const std::string& layer) {
  return "0 LWPOLYLINE 8 " + layer + " 90 4 70 1 10 0 20 0 10 40 20 0 10 10.5 20 20 10 0 20 20 ";
}

std::string geojson(const std::string& rings) {
  return R"({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "clay"},
             "geometry": {"type": "Polygon", "coordinates": [)" +
         rings + "]}}]}";
}

TEST_F(Outlines, ABuildWithoutGdalSaysSo) {
  if (formats::built_with_gdal()) GTEST_SKIP() << "built with GDAL";
  expect_refusal([&] { read("a.dxf", dxf(polyline_on("0"))); }, {"a.dxf", "without GDAL", "CSV"});
}

class Drawings : public Outlines {
 protected:
  void SetUp() override {
    if (!formats::built_with_gdal()) GTEST_SKIP() << "built without GDAL";
    Outlines::SetUp();
  }
};

TEST_F(Drawings, LayersChooseTheOutline) {
  const std::string water = "0 LINE 8 PIEZO 10 -5 20 3 11 45 21 4 0 TEXT 8 CLAY 10 1 20 1 40 1 1 clay ";
  const std::string text = dxf(polyline_on("CLAY") + water + "0 CIRCLE 8 TUNNEL 10 5 20 5 40 2 ");
  EXPECT_EQ(read("a.dxf", text, "clay"), slope());
  EXPECT_NEAR(area(read("a.dxf", text, "TUNNEL")), 4 * std::numbers::pi, 0.003);
  EXPECT_EQ(read("a.dxf", replaced(text, "\r\n", "  \n"), "clay"), slope());
  EXPECT_EQ(read("a.DXF", dxf(polyline_on("CLAY") + water)), slope());
  EXPECT_EQ(read("a.dxf", dxf(polyline_on("\xF0\xA4\xCD\xC1")), "黏土"), slope());
  EXPECT_EQ(read("a.dxf", dxf(polyline_on("\\U+9ECF\\U+571F")), "黏土"), slope());
  expect_refusal([&] { read("a.dxf", text); }, {"2 closed outlines", "`layer`", "TUNNEL"});
  expect_refusal([&] { read("a.dxf", text, "SAND"); }, {"SAND", "CLAY"});
  expect_refusal([&] { read("a.dxf", text, "PIEZO"); }, {"open", "(-5, 3)"});
  expect_refusal([&] { read("a.dxf", text.substr(0, 90)); }, {"a.dxf:20", "cut short"});
}

TEST_F(Drawings, LooseLinesAndArcsJoinWithoutAHeader) {
  const std::string entities =
      "0 LINE 8 0 10 -1 20 0 11 -1 21 -3 0 ARC 8 0 10 0 20 0 40 1 50 0 51 180 "
      "0 LINE 8 0 10 1 20 -3 11 -1 21 -3 0 LINE 8 0 10 1 20 -3 11 1 21 0 ";
  EXPECT_NEAR(area(read("a.dxf", dxf(entities, "0 SECTION 2 BLOCKS 0 ENDSEC "))), 6 + std::numbers::pi / 2, 1e-3);
}

TEST_F(Drawings, GeoJson) {
  const std::string ring = "[[0, 0], [40, 0], [10.5, 20], [0, 20], [0, 0]]";
  EXPECT_EQ(read("a.geojson", "\xEF\xBB\xBF" + geojson(ring), "clay"), slope());
  expect_refusal([&] { read("a.json", geojson(ring + ", [[1, 1], [2, 1], [1, 2], [1, 1]]")); }, {"2 closed", "hole"});
  expect_refusal([&] { read("a.json", geojson("[[10, 47], [10.01, 47], [10, 47.01], [10, 47]]")); }, {"degrees"});
}

TEST_F(Drawings, Shapefile) {
  const auto start = [](std::uint32_t words) {
    std::string bytes;
    append<std::uint32_t>(bytes, {__builtin_bswap32(9994), 0, 0, 0, 0, 0, __builtin_bswap32(words), 1000, 5});
    append<double>(bytes, {0, 0, 40, 20, 0, 0, 0, 0});
    return bytes;
  };
  std::string shapes = start(118);
  append<std::uint32_t>(shapes, {__builtin_bswap32(1), __builtin_bswap32(64), 5});
  append<double>(shapes, {0, 0, 40, 20});
  append<std::uint32_t>(shapes, {1, 5, 0});
  append<double>(shapes, {0, 0, 0, 20, 10.5, 20, 40, 0, 0, 0});
  expect_refusal([&] { read("site.shp", shapes); }, {"site.shx"});
  std::string index = start(54);
  append<std::uint32_t>(index, {__builtin_bswap32(50), __builtin_bswap32(64)});
  write("site.shx", index);
  EXPECT_EQ(area(read("site.shp", shapes, "site")), slope_area);
}

}  // namespace
}  // namespace talus::samples
