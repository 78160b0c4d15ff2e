#include <fmt/format.h>

#include <random>
#include <regex>

#include "analysis/stage_terms.hpp"
#include "built_case.hpp"
#include "physics/bar_pieces.hpp"
#include "solver/equations.hpp"

namespace talus {
namespace {

/// Two unsaturated, anisotropic soils on a cut cover, under every kind of condition.
std::string bank(const std::string& space, int order) {
  const auto shape = [&](const std::string& polygon) {
    return space == "3d" ? "extrude = { polygon = " + polygon + ", y = [0, 2] }" : "polygon = " + polygon;
  };
  return fmt::format(R"(
[model]
space = "{}"
physics = ["mechanics", "flow"]
[cover]
size = 1.3
shift = 0.37
order = {}
[material.silt]
dry_density = 1600
young = 2e6
poisson = 0.3
porosity = 0.4
conductivity = {}
dip = 25
retention = {{ model = "van_genuchten", alpha = 0.8, n = 1.7, residual = 0.1 }}
[material.rock]
density = 2300
young = 5e7
poisson = 0.2
porosity = 0.1
biot = 0.8
conductivity = 1e-6
retention = {{ model = "gardner", alpha = 0.3 }}
[[stage]]
name = "wetting"
type = "transient"
duration = 1e4
[[condition]]
on = "bottom"
support = "fixed"
[[condition]]
on = "left"
ux = 0.01
pore_pressure = -5e3
[[condition]]
on = "ground"
reservoir = 2.2
rain = 1e-5
)",
                     space, order, space == "3d" ? "[3e-5, 2e-5, 1e-5]" : "[3e-5, 1e-5]") +
         region("slope", shape("[[1, 0], [7, 0], [7, 1], [3, 4], [1, 4]]"), "silt") +
         region("base", shape("[[1, 0], [7, 0], [1, 2.5]]"));
}

/// The same bank with silt that yields and softens under water, and in 2D a nail and an anchor.
std::string yielding_bank(const std::string& space) {
  std::string text = bank(space, 2);
  text.insert(text.find("[material.rock]"), R"(wet = { young = 1e6, cohesion = 4e3 }
strength = { model = "mohr_coulomb", cohesion = 5e3, friction = 25, dilation = 5, tension = 2e3 }
)");
  const auto bar = [](const char* name, const char* bonded) {
    return fmt::format(
        "[[reinforcement]]\nname = '{}'\npolyline = [[1.5, 1], [5, 2.4]]\nstiffness = 1e6\ncapacity = 2e4\nprestress = "
        "1e4\nbonded = {}\n",
        name, bonded);
  };
  return space == "3d" ? text : text + bar("nail", "true") + bar("anchor", "false");
}

/// Two kinds of joint that cross each other and the interface, and reach the surface.
std::string joints(const std::string& space) {
  const auto shape = [&](double x0, double z0, double x1, double z1) {
    return space == "3d"
               ? fmt::format("polygon = [[{0}, -1, {1}], [{2}, -1, {3}], [{2}, 3, {3}], [{0}, 3, {1}]]", x0, z0, x1, z1)
               : fmt::format("polyline = [[{}, {}], [{}, {}]]", x0, z0, x1, z1);
  };
  return R"(
[joint.rough]
aperture = 2e-2
forchheimer = 0.1
friction = 35
dilation = 10
cohesion = 2e4
tension = 1e4
shear_stiffness = 1e7
bandis = { aperture = 1e-2, stress = 1e4, limit_stress = -2e4 }
[joint.filled]
aperture = 3e-2
conductivity = 1e-2
cross_conductivity = 1e-6
friction = 20
)" + fracture("rough", shape(0, 0.4, 6, 2.6), "rough") +
         fracture("filled", shape(3.9, 0.3, 2.2, 4.5), "filled");
}

/// The bank of rock without pore water, whose joints drain.
std::string tight_bank(const std::string& space) {
  return std::regex_replace(std::regex_replace(bank(space, 2), std::regex("\nconductivity = .*"), "\nconductivity = 0"),
                            std::regex("\n(retention|dip) = .*"), "");
}

/// Gives a bank heat, solute and vapour, with every law that couples them, and gas if it has no joints.
std::string with_transport(std::string text) {
  const auto replace = [&text](const std::string& from, const std::string& to) {
    text.replace(text.find(from), from.size(), to);
  };
  const bool has_gas = text.find("[joint") == std::string::npos;
  const bool yields = text.find("strength =") != std::string::npos;
  replace(R"("flow"])", has_gas ? R"("flow", "heat", "solute", "gas"])" : R"("flow", "heat", "solute"])");
  replace("[material.silt]\n", std::string(R"([material.silt]
vapour = true
swelling = 0.01
thermal = { solid_conductivity = 2.5, solid_heat_capacity = 2e6, expansion = 1e-4 }
solute = { diffusion = 1e-6, dispersivity = [0.6, 0.1], decay = 1e-4, sorption = { model = "freundlich", k = 1e-4, n = 0.7 } }
)") + (yields ? "leaching = { concentration = [0, 4, 10], stiffness = [0.4, 0.9, 1], strength = [0.2, 0.5, 1] }\n"
              : ""));
  replace("[material.rock]\n", R"([material.rock]
vapour = true
thermal = { conductivity = 30, heat_capacity = 2e6, expansion = 2e-5 }
solute = { diffusion = 1e-7, dispersivity = [0.1, 0.1] }
)");
  replace("pore_pressure = -5e3\n", std::string("pore_pressure = -5e3\ntemperature = 40\nconcentration = 3\n") +
                                        (has_gas ? "gas_pressure = 3e3\n" : ""));
  replace("rain = 1e-5\n",
          "inflow_concentration = 2\natmosphere = { rain = 1e-5, temperature = 25, humidity = 0.5, wind = 2, radiation "
          "= 150 }\n");
  if (!has_gas) replace("[joint.rough]\n", "[joint.rough]\nsolute = { dispersivity = [0.5, 0.2] }\n");
  return text + R"(
[fluid]
expansion = 3e-4
density_follows_temperature = true
viscosity_follows_temperature = true
solute_density = 0.7
osmosis = 1e-3
[[source]]
region = "slope"
water = 1e-5
heat = 10
temperature = 50
concentration = 1
)";
}

/// Gives the two materials of a bank laws of permeability, and a rough joint that of its aperture.
std::string with_laws(std::string text) {
  const auto add = [&text](const std::string& table, const std::string& keys) {
    text.insert(text.find(table) + table.size(), "\n" + keys);
  };
  add("[material.silt]", R"(permeability_law = [
  { model = "forchheimer", coefficient = 1e10 }, { model = "kozeny_carman" },
  { model = "crushing", residual_porosity = 0.2, stress = 3e4, per_porosity = 5 },
  { model = "washout", fines = 0.1, rate = 1e-3, critical_gradient = 0.3, growth = 0.2 }])");
  add("[material.rock]", R"(permeability_law = [
  { model = "exponential", per_stress = 1e-6, per_kelvin = -0.02 }, { model = "microcracks", closure = 1e-3 },
  { model = "weibull_damage", scale = 4e5, shape = 2, friction = 20, linear = -1, quadratic = 2.5 }])");
  if (text.find("strength =") != std::string::npos)
    text.insert(text.find("{ model = \"kozeny_carman"), "{ model = 'exponential', per_stress = 2e-5 }, ");
  const std::string aperture = "aperture = 2e-2";
  if (const auto rough = text.find(aperture); rough != std::string::npos)
    text.replace(rough, aperture.size(),
                 "roughness = { model = 'contact_area', mean_aperture = 4e-2, fractal_dimension = 1.4, contact = "
                 "[[-0.05, 0], [0.02, 0.2]] }");
  return text;
}

/// Shakes a bank: on a rigid base, or through absorbing boundaries.
std::string shaken(std::string text, const std::string& absorbing = "") {
  const std::string stage = "type = \"transient\"\nduration = 1e4\n";
  text.replace(text.find(stage), stage.size(),
               "type = 'dynamic'\nduration = 1\nstep = 0.01\ndamping = { ratio = 0.1, frequencies = [2, 9] }\n");
  return absorbing.empty() ? text : text + "[[condition]]\non = 'bottom'\nabsorbing = '" + absorbing + "'\n";
}

void scatter(const Space& space, Unknowns& unknowns, std::mt19937& random) {
  for (const Field field : all_fields) {
    if (is_scalar(field) && !space.model().solves(substance_of(field))) continue;
    const PerSubstance<std::array<double, 2>> ranges{{{{-2e4, 2e4}, {-1e4, 1e4}, {5, 35}, {0.1, 9}}}};
    const auto [low, high] = is_scalar(field) ? ranges[substance_of(field)] : std::array{-1e-2, 1e-2};
    for (double& value : unknowns[field]) value = std::uniform_real_distribution<double>(low, high)(random);
    space.nodes(field).halo().update(unknowns[field], space.width(field));
  }
}

void expect_slopes_match_differences(BuiltCase& built) {
  const Space& space = built.space;
  const std::vector<Field> fields = space.solved_fields();
  std::mt19937 random(built.ranks.rank());
  State before = State::initial(space);
  before.bars = cut_bars(space);
  Unknowns unknowns = before.unknowns;
  Unknowns direction = before.unknowns;
  for (Unknowns* values : {&before.unknowns, &unknowns, &direction}) scatter(space, *values, random);
  Equations equations(space, stage_terms(space, 0, before), built.timings);
  equations.start_from(before);
  const Kinematics kinematics{direction[Field::displacement], direction[Field::displacement], 200, 4e4};
  if (space.model().stages[0].type->work().motion) {
    before.motion.rest = space.zeros(Field::displacement);
    equations.begin_step(before, {TimeStep::backward_euler(0, 0.01), 0, &kinematics});
  } else {
    equations.begin_step(before, {TimeStep::bdf2(100, 400, 200)});
  }

  // The first tangent at a flow takes its inertia as fixed.
  equations.tangent(unknowns, fields);
  const Tangent& tangent = equations.tangent(unknowns, fields);

  constexpr double nudge = 1e-7;
  for (const Field column : fields) {
    const auto residual_at = [&](double distance) {
      Unknowns moved = unknowns;
      for (std::size_t i = 0; i < moved[column].size(); ++i) moved[column][i] += distance * direction[column][i];
      return equations.residual(moved, fields);
    };
    const Unknowns ahead = residual_at(nudge);
    const Unknowns behind = residual_at(-nudge);
    for (const Field row : fields) {
      NodalValues product = space.zeros(row);
      tangent.multiply_add(row, column, direction[column], product);
      space.nodes(row).halo().accumulate(product, space.width(row));
      double misfit = 0;
      double size = 0;
      // A weak coupling is lost in the rounding of the residual.
      double whole = 0;
      for (int i = 0; i < space.nodes(row).owned() * space.width(row); ++i) {
        misfit = std::max(misfit, std::abs(product[i] - (ahead[row][i] - behind[row][i]) / (2 * nudge)));
        size = std::max(size, std::abs(product[i]));
        if (space.model().has_transport() || equations.stepping().kinematics != nullptr)
          whole = std::max(whole, std::abs(ahead[row][i]));
      }
      EXPECT_LE(built.ranks.max(misfit), 1e-5 * built.ranks.max(size) + 1e-15 / nudge * built.ranks.max(whole))
          << name_of(row) << " against " << name_of(column);
    }
  }
}

class TangentOnRanks : public testing::TestWithParam<std::string> {};

TEST_P(TangentOnRanks, MatchesDifferencesInEveryBlock) {
  BuiltCase built(GetParam());
  expect_slopes_match_differences(built);
}

/// A rank lacks the slopes of permeability in ghosts that are slivers or that yield.
class TangentAlone : public testing::TestWithParam<std::string> {};

TEST_P(TangentAlone, MatchesDifferencesInEveryBlock) {
  BuiltCase built(GetParam(), MPI_COMM_SELF);
  expect_slopes_match_differences(built);
}

INSTANTIATE_TEST_SUITE_P(Permeability, TangentAlone,
                         testing::Values(with_laws(bank("plane_strain", 1)), with_laws(bank("3d", 2)),
                                         with_laws(with_transport(bank("plane_stress", 2))),
                                         with_laws(with_transport(yielding_bank("axisymmetric"))),
                                         with_laws(with_transport(bank("plane_strain", 2) + joints("plane_strain"))),
                                         with_laws(shaken(yielding_bank("plane_strain")))));
INSTANTIATE_TEST_SUITE_P(Permeability, TangentOnRanks,
                         testing::Values(with_laws(with_transport(bank("plane_strain", 2)))));

INSTANTIATE_TEST_SUITE_P(Idealisations, TangentOnRanks,
                         testing::Values(bank("plane_strain", 2), bank("plane_strain", 1), bank("plane_stress", 2),
                                         bank("axisymmetric", 2), bank("3d", 2), yielding_bank("plane_strain"),
                                         yielding_bank("axisymmetric"), yielding_bank("3d")));
INSTANTIATE_TEST_SUITE_P(Fractures, TangentOnRanks,
                         testing::Values(bank("plane_strain", 2) + joints("plane_strain"),
                                         bank("axisymmetric", 1) + joints("axisymmetric"), bank("3d", 2) + joints("3d"),
                                         tight_bank("plane_strain") + joints("plane_strain"),
                                         yielding_bank("plane_strain") + joints("plane_strain")));

INSTANTIATE_TEST_SUITE_P(Transport, TangentOnRanks,
                         testing::Values(with_transport(bank("plane_strain", 2)),
                                         with_transport(bank("plane_stress", 1)), with_transport(bank("3d", 2)),
                                         with_transport(yielding_bank("axisymmetric")),
                                         with_transport(bank("plane_strain", 2) + joints("plane_strain")),
                                         with_transport(bank("3d", 1) + joints("3d"))));

INSTANTIATE_TEST_SUITE_P(Inertia, TangentOnRanks,
                         testing::Values(shaken(bank("plane_strain", 2)), shaken(bank("3d", 2), "viscous_spring"),
                                         shaken(yielding_bank("plane_strain") + joints("plane_strain"),
                                                "multi_transmitting")));

}  // namespace
}  // namespace talus
