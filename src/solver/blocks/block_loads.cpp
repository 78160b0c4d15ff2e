#include "solver/blocks/block_loads.hpp"

#include "boundary/conditions/reservoir.hpp"
#include "physics/inertia.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field fracture_pressure = Field::fracture_pressure;

}  // namespace

BlockLoads::BlockLoads(const Walls& walls, const BlockFrames& frames, int stage, double draining_gap)
    : walls_(walls),
      space_(walls.space()),
      blocks_(frames),
      conditions_(space_, stage),
      draining_gap_(draining_gap),
      sources_(sources(space_, stage)) {
  if (!space_.model().flow && !space_.model().fractures.empty()) fillings_ = fracture_sources(space_, stage);
  for (const SurfaceFace& face : space_.cover().surface) {
    if (!frames.is_held(frames.block_of()[face.element]) &&
        conditions_.affects(face, &BoundaryCondition::Effects::loads))
      loaded_.push_back(&face);
  }
  for (const auto& [condition, reservoir] : conditions_.all<Reservoir>()) {
    const std::optional<Value> level = reservoir->water_level();
    if (level && condition->on[Boundary::ground]) levels_.push_back(*level);
  }
}

/// By the rule of the equations, so that it takes theirs off exactly.
NodalValues BlockLoads::weight(const Pores& pores) const {
  const Surroundings& surroundings = space_.model().surroundings;
  const Vec3 gravity = -surroundings.gravity * Vec3::axis(surroundings.up());
  NodalValues forces = space_.zeros(displacement);
  for (int element = 0; element < space_.cover().owned_elements; ++element) {
    const Skeleton skeleton(space_, element);
    for (const auto& [point, volume] : space_.rule_of(element)) {
      const Shapes shapes = skeleton.shapes_at(point);
      const double density =
          density_of(space_.material_of(element), skeleton.between_nodes(shapes, pores, &Pore::saturation));
      add_force(shapes, space_.nodes(displacement).of(element), space_.dimension(), volume * density * gravity, forces);
    }
  }
  return forces;
}

void BlockLoads::begin_step(const State& before, const Unknowns& ends, const TimeStep& step,
                            const std::vector<Frame>& frames) {
  const Case& model = space_.model();
  step_ = step;
  displacement_ = &before.unknowns[displacement];
  frames_ = &frames;
  if (weight_.empty() || (model.flow && !model.is_always_saturated()))
    weight_ = weight(Pores(space_, ends, before.unexpanded));
  Forcing forcing;
  forcing.supply[displacement] = weight_;
  forcing.supply[Field::pressure] = space_.zeros(Field::pressure);
  space_.ranks().together([&] {
    sources_->begin_step({step}, before, forcing);
    if (fillings_) fillings_->begin_step({step}, before, forcing);
    unmoved_ = moved_ = forcing.supply[displacement];
    add_surface_loads();
  });
  for (NodalValues* forces : {&unmoved_, &moved_})
    space_.nodes(displacement).halo().accumulate(*forces, space_.dimension());
  find_pressures(fillings_ ? forcing.standing_pressure : ends[fracture_pressure]);
}

void BlockLoads::add_surface_loads() {
  for (const SurfaceFace* face : loaded_) {
    const Skeleton skeleton(space_, face->element);
    const auto nodes = space_.nodes(displacement).of(face->element);
    SurfaceFace turned = *face;
    turned.normal = (*frames_)[blocks_.block_of()[face->element]].rotation * face->normal;
    for (const auto& [point, area] : space_.rule_of(*face, 4)) {
      const Shapes shapes = skeleton.shapes_at(point);
      const Vec3 now = point + skeleton.displacement(shapes, *displacement_);
      add_force(shapes, nodes, space_.dimension(), area * conditions_.traction(*face, point, step_), unmoved_);
      add_force(shapes, nodes, space_.dimension(), area * conditions_.traction(turned, now, step_), moved_);
    }
  }
}

void BlockLoads::find_pressures(const NodalValues& of_fractures) {
  const FractureSpace& fractures = space_.fractures();
  pressures_.assign(walls_.points().size(), 0);
  is_wet_.clear();
  if (!space_.ranks().any(!levels_.empty() || std::ranges::count(of_fractures, 0.0) < std::ssize(of_fractures))) return;
  // A rank without walls has to reach as far as the others.
  is_wet_.resize(pressures_.size() + 1);
  for (const Wall& wall : walls_.all()) {
    if (wall.crack < 0) continue;
    const SimplexFrame frame = fractures.frame_of(wall.crack);
    const FractureRetention retention = fractures.retention_of(wall.crack);
    for (int point = wall.first_point; point < wall.end_point; ++point) {
      const Barycentric shapes = frame.coordinates(walls_.points()[point].point);
      for (int corner = 0; corner <= space_.dimension(); ++corner)
        pressures_[point] +=
            shapes[corner] * retention.pore_stress(of_fractures[fractures.nodes().of(wall.crack)[corner]]).value;
      is_wet_[point] = pressures_[point] != 0 || !levels_.empty();
    }
  }
}

void BlockLoads::add_force_at(int point, const Vec3& force, NodalValues& forces) const {
  const double* shape = walls_.points()[point].shapes.data();
  for (const int node : space_.nodes(displacement).of(walls_.wall_of(point).element))
    add_at(forces, node, space_.dimension(), *shape++ * force);
}

/// The pressure is whole up to half the draining gap, and then fades.
void BlockLoads::add_water(const std::vector<Meeting>& meetings, Touches& touches) {
  std::vector<double> bare(pressures_.size(), 1);
  for (const Meeting& meeting : meetings) {
    const double share = std::clamp(2 * (1 - meeting.gaps[0] / draining_gap_), 0.0, 1.0);
    touches.add_water(meeting, share * pressures_[meeting.point]);
    bare[meeting.point] = 1 - share;
  }
  if (levels_.empty()) return;
  NodalValues forces = space_.zeros(displacement);
  space_.ranks().together([&] {
    for (int point = 0; point < std::ssize(bare); ++point) {
      const Wall& wall = walls_.wall_of(point);
      if (wall.crack < 0 || wall.is_narrow || point >= wall.end_point || bare[point] == 0) continue;
      const Vec3 now = space_.position(walls_.points()[point].point + walls_.vector_at_point(point, *displacement_));
      double pressure = 0;
      for (const Value& level : levels_)
        pressure = std::max(pressure, space_.model().surroundings.hydrostatic(level.at(now, step_), now));
      add_force_at(
          point,
          -bare[point] * pressure * walls_.points()[point].area * ((*frames_)[wall.block].rotation * wall.normal),
          forces);
    }
  });
  space_.nodes(displacement).halo().accumulate(forces, space_.dimension());
  moved_ = plus(std::move(moved_), 1, forces);
}

}  // namespace talus
