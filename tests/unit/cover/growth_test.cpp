#include <fmt/format.h>

#include <numbers>
#include <random>

#include "analysis/grown_model.hpp"
#include "built_case.hpp"
#include "cover/advance.hpp"
#include "cover/bodies.hpp"
#include "cover/tips.hpp"

namespace talus {
namespace {

std::string brittle_case(const std::string& rest, const std::string& shift = "[0.37, 0.21]") {
  return "[model]\nspace = 'plane_strain'\nphysics = ['mechanics']\ngravity = 0\n[cover]\nsize = 0.5\nshift = " +
         shift +
         "\n[material.rock]\nyoung = 1e9\npoisson = 0.25\ntoughness = '1 MPa m^0.5'\n"
         "[material.steel]\nyoung = 2e11\npoisson = 0.3\n" +
         plain_joint + region("block", "box = [[0, 0], [4, 3]]") + rest;
}

/// All that a cover says, by keys.
std::vector<std::string> contents_of(const Cover& cover) {
  std::vector<std::string> lines;
  lines.reserve(4 * cover.elements.size());
  const auto name = [&cover](int element) {
    return fmt::format("{}.{}", cover.key_of(element).first, cover.key_of(element).second);
  };
  for (int element = 0; element < std::ssize(cover.elements); ++element)
    lines.push_back(
        fmt::format("element {} {} {}", name(element), cover.elements[element].fraction, cover.owns(element)));
  for (const auto& [first, second] : cover.bonds) lines.push_back(fmt::format("bond {} {}", name(first), name(second)));
  for (const SurfaceFace& face : cover.surface)
    lines.push_back(fmt::format("face {} {}", name(face.element), area(face.facet)));
  for (const Interface& interface : cover.interfaces)
    lines.push_back(fmt::format("interface {} {} {}", name(interface.elements[0]), name(interface.elements[1]),
                                interface.faces.size()));
  for (const Crack& crack : cover.cracks)
    lines.push_back(fmt::format("crack {} {}", fmt::join(cover.key_of(crack), " "), area(crack.facet)));
  std::ranges::sort(lines);
  return lines;
}

std::vector<Sheet> advanced(const Space& space, double length, const std::function<double()>& kink) {
  std::vector<Advance> advances;
  for (const Tip& tip : find_tips(space.painting()))
    advances.push_back(
        {space.model().sheets[tip.sheet].part, tip.corner, tip.point(), length * turned_by(tip.heading(), kink())});
  return advance_tips(space.painting(), space.model().standing, advances);
}

TEST(GrowthOnRanks, ACoverCutStepByStepIsTheOneCutAtOnce) {
  const BuiltCase built(brittle_case(region("lens", "polygon = [[2.6, 0], [4, 0], [4, 2.2]]") +
                                     fracture("first", "polyline = [[1.2, 1.1], [1.7, 1.3]]\ngrow = true") +
                                     fracture("second", "polyline = [[2.4, 2.1], [2.5, 1.7]]\ngrow = true")));
  std::mt19937 random(1);
  std::shared_ptr<GrownModel> grown;
  for (int step = 0; step < 7; ++step) {
    const Space& space = grown ? grown->whole() : built.space;
    grown = std::make_shared<GrownModel>(
        space, advanced(space, 0.27, [&random] { return std::uniform_real_distribution(-0.4, 0.4)(random); }));
  }
  const std::vector<Sheet>& sheets = grown->whole().model().sheets;
  ASSERT_GT(sheets.size(), 12);
  EXPECT_EQ(contents_of(grown->whole().cover()),
            contents_of(GrownModel(built.space, {sheets.begin() + 2, sheets.end()}).whole().cover()));
  if (built.ranks.size() > 1) return;
  Timings timings;
  EXPECT_EQ(contents_of(grown->whole().cover()),
            contents_of(build_cover(built.ranks, grown->whole().painting(), timings)));
}

TEST(Growth, AFractureThatBendsEverSoSlightlyStillCutsThrough) {
  std::mt19937 random(2);
  const auto between = [&random](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  for (int trial = 0; trial < 300; ++trial) {
    Vec3 point{-0.1, between(1.2, 1.8)};
    double angle = trial % 3 == 0 ? 0 : between(-0.2, 0.2);
    std::string corners = fmt::format("[{}, {}]", point[0], point[1]);
    // Bends of any size a cell apart, or those that growth makes within one.
    const bool is_fine = trial % 2 == 0;
    while (point[0] < 4) {
      angle += is_fine && between(0, 1) < 0.5
                   ? 0
                   : std::copysign(std::pow(10, between(is_fine ? -3 : -9, -2)), between(-1, 1));
      point += (is_fine ? between(0.05, 0.4) : between(0.75, 1)) * turned_by({1, 0}, angle);
      corners += fmt::format(", [{}, {}]", point[0], point[1]);
    }
    const BuiltCase built(brittle_case(fracture("bent", "polyline = [" + corners + "]")), MPI_COMM_SELF);
    EXPECT_EQ(find_blocks(built.ranks, built.cover).count, 2) << "trial " << trial;
  }
}

TEST(Growth, TipsEndOnFracturesOnTheSurfaceAndOnGroundThatCannotCrack) {
  const BuiltCase built(brittle_case(region("plate", "box = [[3, 0], [4, 3]]", "steel") +
                                     fracture("level", "polyline = [[2, 1], [2.5, 1]]") +
                                     fracture("upright", "polyline = [[1.5, 0.6], [1.5, 1.2]]")),
                        MPI_COMM_SELF);
  const std::vector<Sheet> sheets = advanced(built.space, 1, [] { return 0.0; });
  const std::vector<Vec3> ends{{1.5, 1}, {3, 1}, {1.5, 0}, {1.5, 2.2}};
  ASSERT_EQ(sheets.size(), ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i)
    EXPECT_LT(norm(sheets[i].facet[sheets[i].grown_corner] - ends[i]), 1e-12) << i;
}

TEST(Growth, TipsThatComeFaceToFaceJoin) {
  const BuiltCase built(brittle_case(fracture("west", "polyline = [[-1, 1], [1.8, 1]]") +
                                     fracture("east", "polyline = [[2.2, 1.001], [5, 1.001]]")),
                        MPI_COMM_SELF);
  const GrownModel grown(built.space, advanced(built.space, 0.3, [] { return 0.0; }));
  EXPECT_TRUE(find_tips(grown.whole().painting()).empty());
  EXPECT_EQ(find_blocks(built.ranks, grown.whole().cover()).count, 2);
}

TEST(Growth, TheAngleRoundATipJumpsAcrossItsFractureAlone) {
  const Tip tip{.path = {{0, 0}, {-1, 0}, {-2, 1}, {-4, 1}}};
  EXPECT_NEAR(tip.angle_to({1, 1}), std::numbers::pi / 4, 1e-12);
  EXPECT_NEAR(tip.angle_to({-3, 0.9}), std::atan2(0.9, -3) - 2 * std::numbers::pi, 1e-12);
  EXPECT_NEAR(tip.angle_to({-3, 1.1}), std::atan2(1.1, -3), 1e-12);
  EXPECT_NEAR(tip.angle_to({-3, 1e-9}), tip.angle_to({-3, -1e-9}), 1e-8);
}

TEST(Growth, WhatCannotGrowIsRefusedByName) {
  const std::string growing = fracture("crack", "polyline = [[1, 1], [2, 1]]\ngrow = true");
  const auto reading = [](const std::string& text) { return [text] { parse_case(text, "case.toml"); }; };
  std::string soft = brittle_case(growing);
  soft.erase(soft.find("toughness"), soft.find("[material.steel]") - soft.find("toughness"));
  EXPECT_THAT(reading(soft), refuses("grow", "no material can crack", "toughness"));
  EXPECT_THAT(
      reading(brittle_case(growing + "[[stage]]\nname = 's'\ntype = 'crack_growth'\nsteps = 1\nincrement = '1 mm'\n")),
      refuses("increment", "far below the finest cells"));
  const std::string solid =
      "[model]\nspace = '3d'\nphysics = ['mechanics']\ngravity = 0\n[cover]\nsize = 1\n"
      "[material.rock]\nyoung = 1e9\npoisson = 0.25\ntoughness = 1e6\n" +
      region("block", "box = [[0, 0, 0], [2, 2, 2]]") + plain_joint;
  EXPECT_THAT(reading(solid + fracture("crack",
                                       "disk = { center = [1, 1, 1], normal = [0, 0, 1], radius = 0.5 }\ngrow = true")),
              refuses("grow", "not built for 3D"));
  EXPECT_THAT(reading(solid + "[[stage]]\nname = 's'\ntype = 'crack_growth'\nsteps = 1\n"),
              refuses("type", "only in 2D"));
  EXPECT_EQ(parse_case(brittle_case(growing), "case.toml").materials[0].toughness, 1e6);
}

}  // namespace
}  // namespace talus
