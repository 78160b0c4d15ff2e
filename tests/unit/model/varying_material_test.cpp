#include "model/varying_material.hpp"

#include "built_case.hpp"
#include "model/result_fields.hpp"
#include "physics/pores.hpp"
#include "space/overburden.hpp"
#include "stability/limit_equilibrium.hpp"

namespace talus {
namespace {

/// Its lower corner is not the origin.
const std::string slope = R"(
[model]
space = "plane_strain"
physics = ["mechanics", "flow"]
[cover]
size = 2
shift = 0.3
[material.clay]
density = 2000
young = "20 MPa"
poisson = 0.3
porosity = 0.4
conductivity = "0.1 m/d"
strength = { model = "mohr_coulomb", cohesion = "20 kPa", friction = 0 }
wet = { cohesion = "15 kPa" }
[material.rock]
density = 2500
young = 1e9
poisson = 0.2
porosity = 0.1
conductivity = [1e-7, 1e-8]
[[stage]]
name = "slices"
type = "limit_equilibrium"
)" + region("bank", "polygon = [[100, 50], [140, 50], [140, 55], [125, 55], [115, 65], [100, 65]]", "clay") +
                          region("base", "box = [[100, 46], [140, 50]]");

using Keyed = std::vector<std::pair<std::string, std::function<double(const Vec3&)>>>;

Case varied(const Keyed& fields) {
  Case model = parse_case(slope, "case.toml");
  const Entry root = parse_entries(slope, "case.toml", {});
  for (const auto& [key, value] : fields) vary_material(model, root, key, value);
  return model;
}

struct VariedCase {
  explicit VariedCase(const Keyed& fields) : model(varied(fields)) {}

  Ranks ranks{MPI_COMM_WORLD};
  Timings timings;
  Case model;
  Painting painting{model};
  Cover cover = build_cover(ranks, painting, timings);
  Space space{ranks, painting, cover};
};

double rising(const Vec3& at) { return 1e4 + 1e3 * (at[1] - 50); }

TEST(VaryingMaterial, FollowsSeveralKeysAndKeepsTheRest) {
  const Case model = varied({{"material.clay.strength.cohesion", rising},
                             {"material.clay.strength.friction", [](const Vec3& at) { return at[0] - 75; }},
                             {"material.clay.wet.cohesion", [](const Vec3&) { return 3e3; }},
                             {"material.clay.young", [](const Vec3& at) { return 2.6e5 * at[0]; }}});
  ASSERT_EQ(model.varying_materials.size(), 1U);
  const Material there = find_varying(model, 0)->at({120, 60});
  EXPECT_DOUBLE_EQ(there.strength.at(0, {}).cohesion, 2e4);
  EXPECT_DOUBLE_EQ(there.strength.at(0, {.is_wet = true}).cohesion, 3e3);
  EXPECT_DOUBLE_EQ(there.strength.at(0, {}).tan_friction, 1);
  EXPECT_DOUBLE_EQ(there.elasticity.shear, 1.2e7);
  EXPECT_EQ(there.greatest_mobility, model.materials[0].greatest_mobility);
  EXPECT_EQ(find_varying(model, 1), nullptr);
  EXPECT_THAT(varying_names(model), testing::ElementsAre("cohesion", "friction", "wet_cohesion", "young"));
  EXPECT_EQ(name_of(model, result_fields(model, {}).back()), "young");
}

TEST(VaryingMaterial, RefusesWhatCannotVary) {
  const auto with = [](const std::string& key) { return [key] { varied({{key, rising}}); }; };
  EXPECT_THAT(with("cover.size"), refuses("cover.size", "only the keys of a material"));
  EXPECT_THAT(with("material.cley.young"), refuses("clay"));
  EXPECT_THAT(with("material.clay.biot"), refuses("does not give this key"));
  EXPECT_THAT(with("material.clay.strength.model"), refuses("single quantity"));
  EXPECT_THAT(with("material.rock.conductivity"), refuses("single quantity"));
  const auto at_corner = [](const std::string& key, double value) {
    return [=] { find_varying(varied({{key, [value](const Vec3&) { return value; }}}), 0)->at({100, 50}); };
  };
  EXPECT_THAT(at_corner("material.clay.poisson", 0.6), refuses("poisson", "0.6", "(100, 50)", "out of range"));
  EXPECT_THAT(at_corner("material.clay.conductivity", 0), refuses("on or off"));
}

TEST(VaryingMaterialOnRanks, ReachesElementsAndNodes) {
  const auto porosity = [](const Vec3& at) { return 0.002 * at[0] + 0.001 * at[1]; };
  const VariedCase built({{"material.clay.porosity", porosity}});
  const Space& space = built.space;
  double pores = 0;
  for (int element = 0; element < built.cover.owned_elements; ++element) {
    if (built.cover.elements[element].region == 0)
      pores += space.volume_of(element) * space.material_of(element).porosity;
  }
  // A rectangle under the toe's level, and a rectangle and a triangle over it.
  const double want = 200 * porosity({120, 52.5}) + 150 * porosity({107.5, 60}) + 50 * porosity({355.0 / 3, 175.0 / 3});
  EXPECT_NEAR(built.ranks.sum(pores), want, 1e-9);
  const Numbering& nodes = space.nodes(Field::pressure);
  for (int node = 0; node < nodes.local(); ++node) {
    const bool is_clay = built.cover.elements[nodes.element_at(node)].region == 0;
    EXPECT_DOUBLE_EQ(material_at(space, node).porosity, is_clay ? porosity(space.position(nodes.point_of(node))) : 0.1);
  }
}

TEST(VaryingMaterial, WeighsOnTheGroundBelow) {
  const Case model =
      varied({{"material.clay.density", [](const Vec3& at) { return 1500 + 4 * std::pow(at[1] - 50, 2); }}});
  const double mass = 1500 * 15 + 4 * std::pow(15, 3) / 3 + 2500;
  EXPECT_NEAR(vertical_effective_stress(Painting(model), {5, 3}, 1), -9.81 * mass, 1e-3 * 9.81 * mass);
}

/// Without friction, the factor on a plane is the cohesion along it over the weight that pulls along it.
TEST(VaryingMaterialOnRanks, ReachesTheSlices) {
  const VariedCase built(
      {{"material.clay.strength.cohesion", [](const Vec3& at) { return 1e4 + 300 * std::pow(at[1] - 55, 2); }},
       {"material.clay.density", [](const Vec3& at) { return 1500 + 50 * (at[1] - 55); }}});
  SlicePlan plan;
  plan.method = SliceMethod::janbu;
  plan.polyline = {{105, 65}, {125, 55}};
  const auto slip = LimitEquilibrium(built.space, 0, plan).run(State::initial(built.space), TimeStep::instant(0));
  const double length = std::hypot(20, 10);
  const double weight = 9.81 * 50 * (1500 + 50 * 20.0 / 3);
  ASSERT_TRUE(slip);
  EXPECT_NEAR(slip.value().factor, 2e4 * length / (weight * 10 / length), 1e-3);
}

}  // namespace
}  // namespace talus
