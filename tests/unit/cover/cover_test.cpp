#include "built_case.hpp"
#include "cover/bodies.hpp"

namespace talus {
namespace {

double boundary_area(const BuiltCase& built, const std::string& name) {
  const auto index = std::ranges::find(built.model.boundaries, name, &Boundary::name) - built.model.boundaries.begin();
  double sum = 0;
  for (const SurfaceFace& face : built.cover.surface) sum += face.boundaries[index] ? area(face.facet) : 0;
  return built.ranks.sum(sum);
}

double crack_area(const BuiltCase& built) {
  double sum = 0;
  for (int crack = 0; crack < built.cover.owned_cracks; ++crack) sum += area(built.cover.cracks[crack].facet);
  return built.ranks.sum(sum);
}

long long patches(const BuiltCase& built) { return built.space.nodes(Field::pressure).total(); }
int blocks(const BuiltCase& built) { return find_blocks(built.ranks, built.cover).count; }

std::string square() { return flow_case("plane_strain", "size = 1") + region("block", "box = [[0, 0], [6, 4]]"); }
std::string cube() { return flow_case("3d", "size = 1") + region("block", "box = [[0, 0, 0], [4, 4, 4]]"); }

TEST(CoverOnRanks, GivesEachSideOfAThinVoidItsOwnPatches) {
  const BuiltCase built(square() + region("slot", "box = [[-1, 1.5], [7, 1.500001]]", "void"));
  EXPECT_EQ(patches(built), 7 * 5 + 2 * 7);
  EXPECT_EQ(blocks(built), 2);
  EXPECT_NEAR(boundary_area(built, "slot"), 12, 1e-9);
  EXPECT_NEAR(boundary_area(built, "ground"), 6, 1e-9);
}

TEST(CoverOnRanks, SplitsOnlyThePatchesThatASheetCutsThrough) {
  // The tip lies within a cell. Two nodes on each of the lines x = 0, 1 and 2 have their cells cut right through.
  const BuiltCase built(square() + plain_joint + fracture("f", "polyline = [[-1, 1.5], [3.2, 1.5]]"));
  EXPECT_EQ(patches(built), 7 * 5 + 6);
  EXPECT_EQ(blocks(built), 1);
  EXPECT_NEAR(crack_area(built), 3.2, 1e-12);
}

TEST(CoverOnRanks, CountsTheBlocksBetweenSheetsAlsoOnGridPlanes) {
  const BuiltCase built(cube() + plain_joint +
                        fracture("level", "polygon = [[-1, -1, 2], [5, -1, 2], [5, 5, 2], [-1, 5, 2]]") +
                        fracture("upright", "polygon = [[1.3, -1, 2], [1.3, 5, 2], [1.3, 5, 5], [1.3, -1, 5]]") +
                        fracture("buried", "polygon = [[2.2, 0.4, 0.7], [3.6, 0.4, 0.7], [2.2, 3.4, 0.7]]"));
  EXPECT_EQ(blocks(built), 3);
  EXPECT_NEAR(crack_area(built), 16 + 8 + 2.1, 1e-10);
}

/// Of the junctions with this many branches, on the surface or not: their length, or in 2D their number.
double junction_size(const BuiltCase& built, std::size_t branches, bool on_surface) {
  double sum = 0;
  for (const Junction& junction : built.space.fractures().junctions()) {
    if (junction.branches.size() == branches && junction.mouth.has_value() == on_surface)
      sum += built.cover.dimension == 2 ? 1 : norm(junction.to - junction.from);
  }
  return built.ranks.sum(sum);
}

TEST(CoverOnRanks, FindsEachCrossingEndAndOutcropOnce) {
  const BuiltCase flat(square() + plain_joint + fracture("long", "polyline = [[-1, 2], [7, 2]]") +
                       fracture("across", "polyline = [[2, 1], [4, 3]]") +
                       fracture("onto", "polyline = [[4.6, 2], [4.9, 4]]"));
  EXPECT_EQ(junction_size(flat, 4, false), 1);
  EXPECT_EQ(junction_size(flat, 3, false), 1);
  EXPECT_EQ(junction_size(flat, 1, true), 3);
  const BuiltCase solid(cube() + plain_joint +
                        fracture("level", "polygon = [[-1, -1, 2], [5, -1, 2], [5, 5, 2], [-1, 5, 2]]") +
                        fracture("across", "polygon = [[0.3, 0.4, 1], [2.7, 3.6, 1], [2.7, 3.6, 3], [0.3, 0.4, 3]]"));
  EXPECT_NEAR(junction_size(solid, 4, false), 4, 1e-6);
  EXPECT_NEAR(junction_size(solid, 1, true), 16, 1e-6);
}

TEST(CoverOnRanks, NumbersRandomNetworksAlikeOnAnyPartition) {
  for (const int seed : {1, 2, 3}) {
    const std::string keys = "generate = { fisher = 1, dip = 40, length = 3, seed = " + std::to_string(seed);
    for (const std::string& text :
         {square() + plain_joint + fracture("set", keys + ", intensity = 3 }"),
          cube() + plain_joint + fracture("set", keys + ", intensity = 1, dip_direction = 0 }")}) {
      const BuiltCase shared(text);
      const BuiltCase alone(text, MPI_COMM_SELF);
      EXPECT_EQ(shared.space.unknowns(), alone.space.unknowns());
      EXPECT_EQ(blocks(shared), blocks(alone));
      EXPECT_NEAR(junction_size(shared, 4, false), junction_size(alone, 4, false), 1e-9);
      EXPECT_GT(junction_size(alone, 4, false), 1);
    }
  }
}

TEST(CoverOnRanks, SelectsExactlyTheSurfaceOfABoundary) {
  const BuiltCase built(flow_case("3d", "size = 0.9\nshift = 0.3") +
                        region("bank", "extrude = { polygon = [[0, 0], [7, 0], [7, 1], [3, 4], [0, 4]], y = [0, 2] }") +
                        "[boundary.pad]\nbox = [[0.5, 0.3, 4], [1.7, 1.3, 4]]\n"
                        "[boundary.face]\npolyline = [[5, 2.5], [3, 4]]\n"
                        "[boundary.toe]\non = 'sides'\nbox = [[6, -1, -1], [8, 3, 0.5]]\n");
  EXPECT_NEAR(boundary_area(built, "pad"), 1.2, 1e-9);
  EXPECT_NEAR(boundary_area(built, "face"), 5, 1e-9);
  EXPECT_NEAR(boundary_area(built, "toe"), 2, 1e-9);
  EXPECT_NEAR(boundary_area(built, "ground"), 16, 1e-9);
  EXPECT_NEAR(boundary_area(built, "top"), 6, 1e-9);
}

TEST(CoverOnRanks, NamesATerrainsRimAmongTheSides) {
  const BuiltCase built(
      flow_case("3d", "size = 1.3\nshift = 0.2") +
      region("hill", "top = { formula = '2 + 0.75 * x' }\nbottom = 0\noutline = [[0, 0], [4, 0], [0, 3]]"));
  EXPECT_NEAR(boundary_area(built, "sides"), 4 * 3.5 + 3 * 2 + 5 * 3.5, 1e-9);
  EXPECT_NEAR(boundary_area(built, "ground"), 6 * 1.25, 1e-9);
}

/// A hanging node would leave faces without a neighbour, and so add to the surface.
TEST(CoverOnRanks, RefinesLocallyAndStaysConforming) {
  const std::string text =
      flow_case("3d", "size = [1, 1, 0.8]\nshift = 0.37\n[[cover.refine]]\nnear = 'lens'\nsize = 0.25") +
      region("block", "box = [[0, 0, 0], [7, 6, 5]]") + region("lens", "box = [[1, 1, 1], [1.4, 1.3, 1.2]]");
  const BuiltCase shared(text);
  const BuiltCase alone(text, MPI_COMM_SELF);
  EXPECT_NEAR(boundary_area(shared, "sides") + boundary_area(shared, "ground") + boundary_area(shared, "bottom"), 214,
              1e-9);
  EXPECT_EQ(patches(shared), patches(alone));
  for (int element = 0; element < alone.cover.owned_elements; ++element) {
    const double size = Box::around(alone.cover.simplex_of(element).corners()).longest_edge();
    if (alone.cover.elements[element].region == 1) ASSERT_LT(size, 0.2501);
  }
  EXPECT_LT(alone.cover.cells.size(), 3 * 6 * 8 * 7 * 7);
  if (shared.ranks.size() > 1) EXPECT_LT(shared.cover.cells.size(), 0.75 * alone.cover.cells.size());
}

TEST(CoverOnRanks, RefusesWhatCannotFitWithAnEstimate) {
  const std::string text = flow_case("3d", "size = 0.001") + region("block", "box = [[0, 0, 0], [4, 4, 4]]");
  EXPECT_THAT([&] { BuiltCase built(text); }, refuses("cover.size", "3.8e+11 cells", "GB"));
}

}  // namespace
}  // namespace talus
