#include "formats/fracture_file.hpp"

#include "formats/samples.hpp"

namespace talus {
namespace {

using samples::expect_refusal;

class FractureFile : public samples::WithFiles {
 protected:
  std::vector<FractureShape> read(const std::string& text, int dimension, const std::string& name = "map.csv") const {
    return read_fractures(write(name, text), {}, dimension);
  }
};

TEST_F(FractureFile, ReadsTracesHoweverTheyAreHeaded) {
  for (const char* text :
       {"x1,y1,x2,y2\n0,1,2.5,3\n", "# mapped\nFID, START_X, START_Y, END_X, END_Y\n7, 0, 1, 2.5, 3\n",
        "Id;X;Y\r\na;0;1\r\na;2,5;3\r\n", "0 1 2.5 3\n"}) {
    const auto shapes = read(text, 2);
    ASSERT_EQ(shapes.size(), 1) << text;
    EXPECT_EQ(shapes[0].points, (std::vector<Vec3>{{0, 1}, {2.5, 3}})) << text;
  }
}

TEST_F(FractureFile, TakesAperturesInTheUnitOfTheirHeader) {
  const auto shapes = read("x1,y1,x2,y2,aperture (mm)\n0,0,1,1,0.2\n0,1,1,0,\n", 2);
  EXPECT_NEAR(shapes[0].aperture.value_or(0), 2e-4, 1e-18);
  EXPECT_FALSE(shapes[1].aperture);
}

TEST_F(FractureFile, ReadsDisksAndPolygons) {
  const auto disks = read("x,y,z,dip,dip_direction,radius\n1,2,3,90,90,4\n", 3);
  EXPECT_NEAR(disks[0].normal.value_or(Vec3{})[0], 1, 1e-15);
  EXPECT_EQ(disks[0].radius, 4);
  const auto polygons = read("0,0,0,9,9,9\n0,0,0,1,0,0,0,1,0\n0,0,1,1,0,1,1,1,1,0,1,1\n", 3);
  ASSERT_EQ(polygons.size(), 2);
  EXPECT_EQ(polygons[1].points.size(), 4);
}

TEST_F(FractureFile, KeepsTheLinesOfADrawingOpenAndApart) {
  const auto shapes = read(R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[500, 0], [504, 1], [506, 4]]}},
      {"type": "Feature", "properties": {}, "geometry": {"type": "MultiLineString",
       "coordinates": [[[500, 3], [502, 3]], [[503, 3], [505, 3]]]}}]})",
                           2, "map.geojson");
  ASSERT_EQ(shapes.size(), 3);
  EXPECT_EQ(shapes[0].points.size(), 3);
}

TEST_F(FractureFile, NamesWhatIsWrong) {
  expect_refusal([this] { read("east,north\n0,1\n", 2); }, {"map.csv:1", "x1,y1,x2,y2"});
  expect_refusal([this] { read("x1,y1,x2,y2\n0,1,2,3\n0,1,,3\n", 2); }, {"map.csv:3", "missing"});
  expect_refusal([this] { read("x1,y1,x2,y2,aperture\n0,1,2,3,0\n", 2); }, {"map.csv:2", "aperture"});
  expect_refusal([this] { read("x1,y1,x2,y2\n0,1,2,3\n", 3); }, {"id,x,y,z"});
}

TEST_F(FractureFile, SurvivesDamage) {
  samples::expect_to_survive_damage("id,x,y,aperture\n1,0,0,1e-4\n1,2,3,\n2,0.5,1,2e-4\n2,4,1,2e-4\n",
                                    [this](const std::string& text) { read(text, 2); });
  samples::expect_to_survive_damage("0,0,0,9,9,9\n0,0,0,1,0,0,0,1,0\n",
                                    [this](const std::string& text) { read(text, 3); });
}

}  // namespace
}  // namespace talus
