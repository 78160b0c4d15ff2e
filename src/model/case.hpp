#pragma once

#include <bitset>
#include <filesystem>
#include <map>

#include "geometry/facet_set.hpp"
#include "geometry/shape.hpp"
#include "material/gas.hpp"
#include "material/joint.hpp"
#include "model/acceleration.hpp"
#include "model/bounded_value.hpp"
#include "model/series.hpp"
#include "model/substance.hpp"
#include "talus/model/boundary_condition.hpp"

namespace talus {

class Simulation;
class Space;
struct Case;
struct SimplexMesh;
struct Study;
struct VaryingMaterial;

enum class Idealisation { plane_strain, plane_stress, axisymmetric, solid };

/// Cells of at most `size` within `distance` of a box, a region, a boundary or a fracture.
struct Refinement {
  Place place;
  double size = 0;
  double distance = 0;
  std::optional<Box> box;
  int region = -1;
  int boundary = -1;
  int fracture = -1;
};

struct CoverSettings {
  Place size_place;
  Vec3 size;
  Vec3 shift;
  int order = 2;
  std::vector<Refinement> refinements;
  /// In place of the grid, if set; `size` is then that of its mean cell.
  std::shared_ptr<const SimplexMesh> mesh;
  Box mesh_bounds;

  /// The longest edge of the smallest squares or cubes that the case asks for.
  double finest_size() const;
};

struct Region {
  Place place;
  std::string name;
  int material = -1;  ///< -1 for a void
  bool inside = false;
  ShapePointer shape;

  bool is_void() const { return material < 0; }
};

struct Fracture {
  Place place;
  std::string name;
  int joint = 0;
  /// Of a random set: the text of its table.
  std::string generated;
  /// Whether its tips advance.
  bool grows = false;
};

/// One polyline, polygon, disk or surface of a fracture.
struct FracturePart {
  int fracture;
  /// In its table, or 0.
  int line;
  /// Hydraulic, at no jump.
  double aperture;
};

/// A flat, convex piece of such a part.
struct Sheet {
  Facet facet;
  int part;
  /// The corner that was the tip when it grew; -1 if the case gives it.
  int grown_corner = -1;

  bool is_grown() const { return grown_corner >= 0; }
};

/// A named part of the surface. The built-in ones come first, in the order of `Builtin`.
struct Boundary {
  enum Builtin { left, right, front, back, bottom, top, sides, ground, builtin_count };
  static constexpr int most = 256;
  using Set = std::bitset<most>;

  Place place{};
  std::string name{};
  /// The void region whose wall it is, or the region that leaves it bare while absent; or -1.
  int hole = -1;
  /// Otherwise it selects from these earlier boundaries (none: from all), by a box or a polyline, and by its direction.
  Set on{};
  std::optional<Box> box{};
  std::vector<Vec3> polyline{};
  std::optional<Vec3> facing{};
  /// Or it is a surface group of the mesh, which takes the place of a built-in boundary of its name.
  std::shared_ptr<const FacetSet> mesh_group{};

  bool is_selection() const { return box || !polyline.empty() || facing; }
};

/// What conditions and sources have in common.
struct Action {
  Place place;
  std::vector<bool> in_stage;
  ValueReader::SeriesList series;
};

struct Condition : Action {
  Boundary::Set on;
  std::vector<std::shared_ptr<const BoundaryCondition>> parts;
  /// Its keys with their values as typed, for the report.
  std::vector<std::pair<std::string, std::string>> summary;
};

struct Source : Action {
  /// May be empty.
  std::string name;
  std::optional<Vec3> at;
  /// The course of a cased well, which is open to each fracture that it crosses, with this resistance (Pa s/m3).
  std::vector<Vec3> well;
  double entry_resistance = 1e6;
  int region = -1;
  int fracture = -1;
  std::optional<Value> water;
  /// At which it fills its fracture.
  std::optional<Value> pore_pressure;
  std::vector<Value> force;
  std::optional<Value> heat, solute;
  /// Of the water that it gives.
  std::optional<BoundedValue> temperature, concentration;
};

/// What the pores hold at time 0.
struct InitialPores {
  std::optional<Value> pore_pressure, head, water_table;
  std::optional<BoundedValue> gas_pressure, temperature, concentration;

  bool has_pressure() const { return pore_pressure || head || water_table; }
};

struct InitialState {
  InitialPores everywhere;
  /// By region: `everywhere` with what the region has of its own.
  std::map<int, InitialPores> regions;
  /// xx, yy, zz, xy, yz, xz
  std::array<std::optional<Value>, 6> stress;
  /// By material: horizontal over vertical effective stress, in place of `stress`. Empty if not given.
  std::vector<double> k0;
  /// By axis; empty for none.
  std::vector<Value> velocity;

  /// Of the field that drives a substance. Fractures have the region -1.
  double value_at(Substance substance, const Vec3& position, int region, const Surroundings& surroundings) const;
  bool has_pressure() const;
  bool has_gas_pressure() const;
  bool has_stress() const;
  Tensor stress_at(const Vec3& position) const;
};

/// An anchor, nail or geogrid. Forces (N) are those of one bar.
struct Reinforcement {
  Place place;
  std::string name;
  std::vector<Vec3> polyline;
  double stiffness = 0;
  double capacity = 0;
  double prestress = 0;
  /// Out of the plane (m).
  double spacing = 1;
  bool bonded = true;
};

/// What has been built, and not dug out.
struct Standing {
  static constexpr int absent = -2;
  static constexpr int original = -1;

  /// For each region, one of those two or the stage that placed it.
  std::vector<int> regions;
  std::vector<bool> bars;

  bool has(int region) const { return regions[region] != absent; }
  bool is_placed(int region) const { return regions[region] > original; }
};

/// What the terms need to know of a stage with inertia.
struct Dynamics {
  /// Of a rigid base.
  Acceleration shaking;
  /// Rayleigh's: damping = of_mass * mass + of_stiffness * stiffness.
  double of_mass = 0;
  double of_stiffness = 0;
  bool is_explicit = false;
  /// Whether blocks move and turn without limit.
  bool has_large_displacement = false;
};

/// A type of stage. Each declares its keys in its own file, and registers by name.
class StageType {
 public:
  virtual ~StageType() = default;

  /// What a stage works out; its conditions need to determine only that.
  struct Work {
    bool equilibrium = true;
    bool flow = true;
    bool strength_reduction = false;
    bool slices = false;
    const char* slices_method = "";
    bool motion = false;
    bool envelopes = false;
    bool modes = false;
    bool growth = false;
  };

  virtual void declare(Keys& keys) = 0;
  /// Its keys that take values.
  virtual void declare_values(Keys& /*keys*/, ValueReader& /*values*/) {}
  /// Once its keys are read: ties them to the sections read before the stages. Throws InputError.
  virtual void resolve(const Entry& /*table*/, const Case& /*model*/) {}
  /// Before any stage runs: refuses what does not fit the ground that stands in it. Collective.
  virtual void examine(const Space& /*space*/, int /*stage*/) const {}

  /// 0 for a stage that takes no time, and so stores no water.
  virtual double duration() const = 0;
  virtual Work work() const { return {}; }
  /// Null unless it has inertia.
  virtual const Dynamics* dynamics() const { return nullptr; }
  /// The length of a dynamic stage's steps. Collective.
  virtual double step_on(const Space& /*space*/) const { return 0; }
  virtual void run(Simulation& simulation) const = 0;
};

struct Stage {
  Place place;
  std::string name;
  std::string type_name;
  std::shared_ptr<const StageType> type;
  bool reset_displacement = false;
  Standing standing;
  double start = 0;
  /// Those that its own keys follow.
  ValueReader::SeriesList series;

  double end() const { return start + type->duration(); }
};

struct Probe {
  Place place;
  std::string name;
  /// One point, or those of a line.
  std::vector<Vec3> points;
  /// On which it reads the nearest points, or -1.
  int fracture = -1;
  /// Measurements by the name of their field.
  std::map<std::string, Value> observed;

  bool is_line() const { return points.size() > 1; }
};

struct SolverSettings {
  enum class Linear { automatic, direct, field_split };

  Linear linear = Linear::automatic;
  double tolerance = 1e-8;
};

struct OutputSettings {
  bool fields = true;
  bool report = true;
};

/// Intervals between checkpoints (s).
struct CheckpointSettings {
  std::optional<double> every;
  std::optional<double> wall_every;
};

/// A case file, read and validated. Positions are in the file's own coordinates.
struct Case {
  std::filesystem::path file;
  std::string text;
  std::vector<std::string> overrides;
  std::vector<std::string> warnings;
  /// The keys that make it this model and no other, by their dotted paths, with their values as text.
  std::map<std::string, std::string> identity;

  std::string title;
  Idealisation idealisation = Idealisation::solid;
  bool mechanics = false;
  bool flow = false;
  bool heat = false;
  bool solute = false;
  bool gas = false;
  Surroundings surroundings;
  Gas pore_gas;
  /// The date of time 0, in seconds since 1970-01-01.
  std::optional<double> start;

  CoverSettings cover;
  std::vector<Material> materials;
  /// Those whose properties differ from place to place, as in a sample of a study.
  std::vector<std::shared_ptr<const VaryingMaterial>> varying_materials;
  std::vector<Region> regions;
  std::vector<Joint> joints;
  std::vector<Fracture> fractures;
  std::vector<FracturePart> fracture_parts;
  std::vector<Sheet> sheets;
  std::vector<Reinforcement> bars;
  /// Before the first stage.
  Standing standing;
  /// Around the regions that add ground.
  Box bounds;
  std::vector<Boundary> boundaries;
  ValueReader::SeriesList series;
  std::vector<Condition> conditions;
  std::vector<Source> sources;
  InitialState initial;
  std::vector<Stage> stages;
  std::vector<Probe> probes;
  SolverSettings solver;
  OutputSettings output;
  std::optional<CheckpointSettings> checkpoint;
  /// Null without `[study]`.
  std::shared_ptr<const Study> study;

  int dimension() const { return surroundings.dimension; }
  bool is_axisymmetric() const { return idealisation == Idealisation::axisymmetric; }
  bool solves(Substance substance) const { return PerSubstance<bool>{{flow, gas, heat, solute}}[substance]; }
  std::vector<Substance> substances() const;
  /// Whether it solves for heat, solute or gas.
  bool has_transport() const { return heat || solute || gas; }
  bool has_vapour() const;
  /// Points closer than this touch.
  double tolerance() const;
  MaterialNeeds material_needs() const;
  bool is_always_saturated() const;
  /// Whether stress is solved for, and depends on the past: through yield, wetting, leaching, joints or reinforcement.
  bool is_inelastic() const;
  bool has_inelastic_ground() const;
  bool has_strength() const;
  /// Whether fractures bear stress.
  bool has_contact() const { return mechanics && !fractures.empty(); }
  bool has_growth() const;
  bool has_large_displacement() const;
  bool can_fail() const { return has_strength() || has_contact(); }
  bool any_stage(bool StageType::Work::*work) const;
  const Material& material_of(int region) const { return materials[regions[region].material]; }
  const FracturePart& part_of(int sheet) const { return fracture_parts[sheets[sheet].part]; }
  const Joint& joint_of(int sheet) const { return joints[fractures[part_of(sheet).fracture].joint]; }
  /// "(x, y)" or "(x, y, z)", for messages.
  std::string format_point(const Vec3& position) const;
};

/// The names of the items of a list, in order.
template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Named& item : items) names.push_back(item.name);
  return names;
}

}  // namespace talus
