#include "formats/raster.hpp"

#include <dlfcn.h>

#include <cstdint>

#include "formats/gdal.hpp"
#include "samples.hpp"

namespace talus::samples {
namespace {

using testing::ElementsAre;
using testing::IsNan;

constexpr const char* grid =
    "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 10\nNODATA_value -1\n1 2 3\n4.5 -1 6\n";

/// The same heights in an uncompressed GeoTIFF whose keys claim degrees.
std::string geotiff(double cell, double west, double north, std::uint32_t columns = 3) {
  std::string data;
  append<float>(data, {1, 2, 3, 4.5, -1, 6});
  append<double>(data, {cell, cell, 0, 0, 0, 0, west, north, 0});
  append<std::uint16_t>(data, {1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326});
  struct Entry {
    std::uint16_t tag, type;
    std::uint32_t count, value;
  };
  std::string bytes("II*\0", 4);
  append<std::uint32_t>(bytes, {static_cast<std::uint32_t>(8 + data.size())});
  bytes += data;
  append<std::uint16_t>(bytes, {11});
  append<Entry>(bytes, {{256, 4, 1, columns},
                        {257, 4, 1, 2},
                        {258, 3, 1, 32},
                        {262, 3, 1, 1},
                        {273, 4, 1, 8},
                        {279, 4, 1, 24},
                        {339, 3, 1, 3},
                        {33550, 12, 3, 32},
                        {33922, 12, 6, 56},
                        {34735, 3, 12, 104},
                        {42113, 2, 3, '-' | '1' << 8}});
  append<std::uint32_t>(bytes, {0});
  return bytes;
}

void expect_the_grid(const Raster& raster) {
  EXPECT_THAT((std::vector<int>{raster.columns, raster.rows}), ElementsAre(3, 2));
  EXPECT_THAT((std::vector{raster.west, raster.south, raster.dx, raster.dy}), ElementsAre(1005, 2005, 10, 10));
  EXPECT_THAT(raster.heights, ElementsAre(4.5, IsNan(), 6, 1, 2, 3));
}

class Rasters : public WithFiles {
 protected:
  Raster read(const std::string& content, const std::string& name = "dem.asc") const {
    return read_raster(write(name, content));
  }
};

TEST_F(Rasters, EsriGridRunsFromTheSouthWestCentre) {
  expect_the_grid(read(grid));
  expect_the_grid(
      read("NROWS 2\r\nNCOLS 3\r\nXLLCENTER 1005\r\nYLLCENTER 2005,0\r\nDX 10\r\nDY 10\r\n1 2 3 4,5\r\nnan 6"));
  expect_the_grid(read(replaced(replaced(grid, "NODATA_value -1\n", ""), "-1", "-9999")));
}

TEST_F(Rasters, EsriGridMustMatchItsHeader) {
  expect_refusal([&] { read(replaced(grid, " 6", "")); }, {"dem.asc:8", "fewer"});
  expect_refusal([&] { read(replaced(grid, " 6", " 6\n7")); }, {"dem.asc:9", "more"});
  expect_refusal([&] { read(replaced(grid, "4.5", "4.x")); }, {"dem.asc:8", "4.x"});
  expect_refusal([&] { read(replaced(grid, "cellsize 10\n", "")); }, {"cellsize"});
  expect_refusal([&] { read(replaced(grid, "cellsize 10", "cellsize 0")); }, {"positive"});
  expect_refusal([&] { read(replaced(grid, "ncols 3", "ncols 1e12")); }, {"limit"});
  expect_refusal([&] { read(replaced(grid, "1 2 3\n4.5 -1 6", "-1 -1 -1 -1 -1 -1")); }, {"no cell"});
}

TEST_F(Rasters, DegreesAndFeetAreRefused) {
  const std::string header = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 47\ncellsize 0.001\n";
  expect_refusal([&] { read(header + "800 820 830 850"); }, {"degrees", "gdalwarp"});
  const std::string laboratory_slope = header + "0.1 0.1 0.101 0.101";
  EXPECT_EQ(read(laboratory_slope).dx, 0.001);
  write("dem.prj", "GEOGCS[\"WGS 84\"]");
  expect_refusal([&] { read(laboratory_slope); }, {"degrees"});
  write("dem.prj", "PROJCS[\"State plane\",UNIT[\"Foot_US\",0.3048]]");
  expect_refusal([&] { read(grid); }, {"feet"});
}

TEST_F(Rasters, GeoTiffInMetresIsReadWhateverItClaims) {
  if (!formats::built_with_gdal()) return expect_refusal([&] { read(geotiff(10, 1000, 2020)); }, {"without GDAL"});
  expect_the_grid(read(geotiff(10, 1000, 2020), "dem.tif"));
  expect_refusal([&] { read(geotiff(0.001, 10, 47), "dem.tif"); }, {"dem.tif", "degrees"});
  expect_refusal([&] { read(geotiff(10, 1000, 2020).substr(0, 100), "dem.tif"); }, {"dem.tif", "cannot read"});
  expect_refusal([&] { read(geotiff(10, 1000, 2020, 100'000'000), "dem.tif"); }, {"dem.tif", "limit"});
  EXPECT_EQ(dlsym(RTLD_DEFAULT, "GDALOpenEx"), nullptr) << "GDAL's symbols must stay out of the process's own";
}

TEST_F(Rasters, SurviveDamage) {
  expect_to_survive_damage(grid, [&](const std::string& text) { read(text); });
}

}  // namespace
}  // namespace talus::samples
