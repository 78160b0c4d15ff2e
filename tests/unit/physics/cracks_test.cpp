#include <numbers>
#include <numeric>
#include <random>

#include "analysis/grown_model.hpp"
#include "analysis/stage_terms.hpp"
#include "built_case.hpp"
#include "geometry/singular_rules.hpp"
#include "physics/crack_field.hpp"
#include "physics/skeleton.hpp"
#include "solver/equations.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field fracture_pressure = Field::fracture_pressure;

/// Two cracks on one well, in porous rock.
std::string pumped(const std::string& more_of_rock = "") {
  return R"(
model = { space = "plane_strain", physics = ["mechanics", "flow"] }
cover = { size = 0.25, shift = [0.37, 0.21] }
source = [{ well = [[2, 0.2], [2.1, 3]], water = 1e-5, entry_resistance = 1e9 }]
condition = [{ on = "bottom", support = "fixed" }]
stage = [{ name = "pumping", type = "transient", duration = 10 }]
[material.rock]
density = 2500
young = 1e9
poisson = 0.25
porosity = 0.1
conductivity = 1e-9
toughness = 1e6
)" + more_of_rock +
         plain_joint + region("block", "box = [[0, 0], [4, 3.5]]") +
         fracture("lower", "polyline = [[1.2, 1], [2.8, 1.1]]\ngrow = true") +
         fracture("upper", "polyline = [[1.1, 2.5], [2.9, 2.3]]");
}

NodalValues noise(const Space& space, Field field, double size, std::mt19937& random) {
  NodalValues values = space.zeros(field);
  for (double& value : values) value = std::uniform_real_distribution(-size, size)(random);
  space.nodes(field).halo().update(values, space.width(field));
  return values;
}

TEST(SingularRules, IntegrateTheInverseDistanceWhereverThePoleLies) {
  const Simplex triangle{{Vec3{0, 0}, Vec3{1, 0}, Vec3{0, 1}}, 2};
  const auto integral = [&triangle](const Vec3& pole, double power) {
    std::vector<WeightedPoint> rule;
    add_singular_rule(triangle, pole, rule);
    double sum = 0;
    for (const auto& [point, weight] : rule) sum += weight * std::pow(norm(point - pole), power);
    return sum;
  };
  EXPECT_NEAR(integral({0, 0}, -1), std::numbers::sqrt2 * std::asinh(1), 1e-9);
  for (const Vec3& pole : {Vec3{0.3, 0.3}, Vec3{0.5, 1e-7}, Vec3{0.5, -0.01}, Vec3{4, 4}})
    EXPECT_NEAR(integral(pole, 0), 0.5, 1e-8);
  std::vector<WeightedPoint> rule;
  add_singular_rule(Facet{{4, 0}, {1, 0}}, {0, 0}, rule);
  double sum = 0;
  for (const auto& [point, weight] : rule) sum += weight / std::sqrt(point[0]);
  EXPECT_NEAR(sum, 2, 1e-13);
}

TEST(CrackField, HasUnitIntensityFreeFacesAndNoBodyForce) {
  const Elasticity law = Elasticity::of(1e9, 0.3);
  for (int mode = 0; mode < 3; ++mode) {
    const CrackField field(law, mode);
    const Vec3 ahead = field.at({1, 0}, {}, false).stress * Vec3::axis(1);
    EXPECT_LT(norm(std::sqrt(2 * std::numbers::pi) * ahead - Vec3::axis(std::array{1, 0, 2}[mode])), 1e-12) << mode;
    EXPECT_LT(norm(field.at({0, 1}, {}, false).stress * Vec3::axis(1)), 1e-12) << mode;
    EXPECT_LT(norm(field.at({0.6, 0.8}, {}, true).divergence), 1e-7) << mode;
  }
}

TEST(CracksOnRanks, TheTangentWithSingularPatchesAndAWellMatchesDifferences) {
  BuiltCase built(pumped());
  const Space& space = built.space;
  ASSERT_TRUE(space.singular_patches().exist());
  State state = State::initial(space);
  Equations equations(space, stage_terms(space, 0, state), built.timings);
  equations.start_from(state);
  equations.begin_step(state, {TimeStep::backward_euler(0, 10)});
  const std::vector<Field> fields = space.solved_fields();
  std::mt19937 random(3);
  const auto size_of = [](Field field) { return is_scalar(field) ? 1e4 : 1e-6; };
  Unknowns at = state.unknowns;
  for (const Field field : fields) at[field] = noise(space, field, size_of(field), random);
  for (const Field column : {displacement, fracture_pressure}) {
    const NodalValues change = noise(space, column, 1e-7 * size_of(column), random);
    std::array<Unknowns, 2> residuals;
    for (const int side : {0, 1}) {
      Unknowns moved = at;
      for (std::size_t i = 0; i < change.size(); ++i) moved[column][i] += (side - 0.5) * change[i];
      residuals[side] = equations.residual(moved, fields);
    }
    // The first one of a step holds the apertures fixed.
    equations.tangent(at, fields);
    const Tangent& tangent = equations.tangent(at, fields);
    for (const Field row : {displacement, fracture_pressure}) {
      NodalValues product = space.zeros(row);
      tangent.multiply_add(row, column, change, product);
      space.nodes(row).halo().accumulate(product, space.width(row));
      double error = 0;
      double size = 0;
      for (int i = 0; i < space.nodes(row).owned() * space.width(row); ++i) {
        error = std::max(error, std::abs(residuals[1][row][i] - residuals[0][row][i] - product[i]));
        size = std::max(size, std::abs(product[i]));
      }
      EXPECT_LT(built.ranks.max(error), 1e-4 * built.ranks.max(size)) << name_of(row) << " by " << name_of(column);
    }
  }
}

/// What growth must leave as it is: the volume between the walls, what the nodes hold, and integrals of the fields.
std::vector<double> totals_of(const Space& space, const State& state) {
  std::vector<double> sums(6);
  for (int crack = 0; crack < space.cover().owned_cracks; ++crack) {
    if (space.model().sheets[space.cover().cracks[crack].sheet].is_grown()) continue;
    std::size_t point = space.fractures().first_point(crack);
    for (const WeightedPoint& at : space.fractures().contact_rule(crack))
      sums[0] += at.weight * dot(state.joints[point++].jump, space.cover().cracks[crack].normal);
  }
  sums[1] = std::reduce(state.skeleton_volume.begin(), state.skeleton_volume.end());
  sums[2] = std::reduce(state.gained[fracture_pressure].begin(), state.gained[fracture_pressure].end());
  for (int node = 0; node < space.nodes(Field::pressure).owned(); ++node)
    sums[3] += space.nodal_volumes()[node] * state.unknowns[Field::pressure][node];
  for (int element = 0; element < space.cover().owned_elements && !state.points.empty(); ++element) {
    const Skeleton skeleton(space, element);
    const StressPoints points(space, element);
    for (int index = 0; index < 3; ++index) {
      const auto& [point, weight] = points.rule()[index];
      sums[4] += weight * point[0] * state.points_of(element, 2)[index].stress.parts[0];
      sums[5] += weight * skeleton.displacement(skeleton.shapes_at(point), state.unknowns[displacement])[0];
    }
  }
  space.ranks().sum(sums);
  return sums;
}

TEST(CracksOnRanks, GrowthCarriesTheStateOverWithoutLoss) {
  for (const char* strength : {"", "strength = { model = 'tresca', cohesion = 1e6 }\n"}) {
    const BuiltCase built(pumped(strength));
    const Space& space = built.space;
    std::mt19937 random(4);
    const auto positive = [&random] { return std::uniform_real_distribution(1.0, 2.0)(random); };
    State state = State::initial(space);
    for (const Field field : {displacement, Field::pressure}) state.unknowns[field] = noise(space, field, 1, random);
    std::ranges::generate(state.skeleton_volume, positive);
    std::ranges::generate(state.gained[fracture_pressure], positive);
    for (JointPoint& point : state.joints) point.jump = {positive(), positive()};
    for (StressPoint& point : state.points) point.stress.parts[0] = positive();
    const GrownModel grown(space, {{{{2.8, 1.1}, {2.85, 2.31}}, 0, 1}, {{{1.1, 0.95}, {1.2, 1}}, 0, 0}});
    const std::vector<double> before = totals_of(space, state);
    const std::vector<double> after = totals_of(grown.whole(), state.recut(space, grown.whole()));
    for (std::size_t i = 0; i < before.size(); ++i)
      EXPECT_NEAR(after[i], before[i], 1e-9 * (1 + std::abs(before[i]))) << i;
  }
}

}  // namespace
}  // namespace talus
