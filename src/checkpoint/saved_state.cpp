#include "checkpoint/saved_state.hpp"

#include "checkpoint/item_keys.hpp"

namespace talus {
namespace {

enum class Extent { owned, local };

/// One that the case does not have is left out.
void serialize_nodal(Archive& archive, const std::string& name, const Space& space, Field field, Extent extent,
                     NodalValues& values) {
  if (archive.is_loading() ? !archive.has(name) : !space.ranks().any(!values.empty())) return;
  const Numbering& nodes = space.nodes(field);
  const std::size_t width = space.width(field);
  NodalValues owned = values;
  owned.resize(nodes.owned() * width);
  archive.spread(name, nodes_of(space, field), owned);
  if (!archive.is_loading()) return;
  values = std::move(owned);
  if (extent == Extent::owned) return;
  values.resize(nodes.local() * width);
  nodes.halo().update(values, space.width(field));
}

void serialize_fields(Archive& archive, const char* name, const Space& space, Extent extent,
                      PerField<NodalValues>& values) {
  archive.part(name, [&](Archive& own) {
    for (const Field field : all_fields) serialize_nodal(own, name_of(field), space, field, extent, values[field]);
  });
}

void serialize_by_stage(Archive& archive, const char* name, const Space& space,
                        std::map<int, NodalValues>& displacements) {
  archive.part(name, [&](Archive& own) {
    for (const std::string& stage : own.names()) displacements.try_emplace(std::stoi(stage));
    for (auto& [stage, values] : displacements) {
      // Without mechanics there are none, but the stage still counts.
      own.part(std::to_string(stage), [&, &moved = values](Archive& of_stage) {
        serialize_nodal(of_stage, "displacement", space, Field::displacement, Extent::local, moved);
      });
    }
  });
}

std::span<double> components_of(Vec3& vector) { return vector.components; }
std::span<double> components_of(Mandel& tensor) { return tensor.parts; }

template <class Number>
std::span<Number> components_of(Number& number) {
  return {&number, 1};
}

/// Each member of the points is an array of its own, so that more can follow.
template <class Point, class Member>
void serialize_member(Archive& archive, const char* name, Items items, std::vector<Point>& points,
                      Member Point::*member) {
  std::vector<double> values;
  for (Point& point : points) {
    for (const auto component : components_of(point.*member)) values.push_back(static_cast<double>(component));
  }
  archive.spread(name, items, values);
  for (std::size_t next = 0; Point & point : points) {
    for (auto& component : components_of(point.*member))
      component = static_cast<std::remove_reference_t<decltype(component)>>(values.at(next++));
  }
}

void serialize_stress_points(Archive& archive, std::vector<StressPoint>& points) {
  static_assert(sizeof(StressPoint) == 20 * sizeof(double), "a new member has to be saved here");
  serialize_member(archive, "stress", Items::elements, points, &StressPoint::stress);
  serialize_member(archive, "relaxation", Items::elements, points, &StressPoint::relaxation);
  serialize_member(archive, "plastic", Items::elements, points, &StressPoint::plastic);
  serialize_member(archive, "plastic_strain", Items::elements, points, &StressPoint::plastic_strain);
  serialize_member(archive, "approach", Items::elements, points, &StressPoint::approach);
}

void serialize_joints(Archive& archive, std::vector<JointPoint>& points) {
  static_assert(sizeof(JointPoint) == 13 * sizeof(double), "a new member has to be saved here");
  constexpr Items items = Items::contact_points;
  serialize_member(archive, "jump", items, points, &JointPoint::jump);
  serialize_member(archive, "traction", items, points, &JointPoint::traction);
  serialize_member(archive, "slip", items, points, &JointPoint::slip);
  serialize_member(archive, "dilation", items, points, &JointPoint::dilation);
  serialize_member(archive, "parting", items, points, &JointPoint::parting);
  serialize_member(archive, "mismatch", items, points, &JointPoint::mismatch);
  serialize_member(archive, "state", items, points, &JointPoint::state);
  serialize_member(archive, "is_broken", items, points, &JointPoint::is_broken);
}

void serialize_motion(Archive& archive, const Space& space, Motion& motion) {
  auto& [velocity, acceleration, trend, rest, held, transmitted, error_at_rest, waves_since, hydrodynamic_pressure] =
      motion;
  const auto serialize_vectors = [&](const char* name, Extent extent, NodalValues& values) {
    serialize_nodal(archive, name, space, Field::displacement, extent, values);
  };
  serialize_vectors("velocity", Extent::local, velocity);
  serialize_vectors("acceleration", Extent::local, acceleration);
  serialize_vectors("trend", Extent::local, trend);
  serialize_vectors("rest", Extent::local, rest);
  serialize_vectors("held", Extent::owned, held);
  serialize_vectors("transmitted", Extent::owned, transmitted);
  serialize_vectors("error_at_rest", Extent::owned, error_at_rest);
  archive("waves_since", waves_since);
  serialize_nodal(archive, "hydrodynamic_pressure", space, Field::pressure, Extent::local, hydrodynamic_pressure);
}

void serialize_envelopes(Archive& archive, const Space& space, Envelopes& envelopes) {
  if (archive.is_loading() ? !archive.has("ground") : !space.ranks().any(!envelopes.ground.empty())) return;
  envelopes.ground.resize(space.cover().elements.size() * (space.dimension() + 1) * Envelopes::count);
  envelopes.opening.resize(space.fractures().contact_points());
  archive.spread("ground", Items::elements, envelopes.ground);
  if (space.model().has_contact()) archive.spread("opening", Items::contact_points, envelopes.opening);
}

}  // namespace

void serialize(Archive& archive, BarPiece& piece) {
  archive("from", piece.from);
  archive("to", piece.to);
  archive("strains", piece.strains);
}

void serialize(Archive& archive, const Space& space, State& state) {
  // This names every member, so that it stops compiling when State gains one.
  auto& [time, unknowns, skeleton_volume, gained, water, unexpanded, fabric, datums, placings, points, joints,
         highest_level, bars, bar_forces, motion, blocks, envelopes, mode] = state;
  archive("time", time);
  serialize_fields(archive, "unknowns", space, Extent::local, unknowns);
  serialize_nodal(archive, "skeleton_volume", space, Field::pressure, Extent::owned, skeleton_volume);
  serialize_fields(archive, "gained", space, Extent::owned, gained);
  serialize_fields(archive, "water", space, Extent::local, water);
  serialize_nodal(archive, "unexpanded", space, Field::pressure, Extent::local, unexpanded);
  archive.part("fabric", [&space, &all = fabric](Archive& own) {
    for (const std::string& name : own.names()) all.try_emplace(name);
    for (auto& [name, values] : all) {
      values.resize(space.cover().elements.size());
      own.spread(name, Items::elements, values);
    }
  });
  serialize_by_stage(archive, "datums", space, datums);
  serialize_by_stage(archive, "placings", space, placings);
  if (space.model().has_inelastic_ground())
    archive.part("points", [&all = points](Archive& own) { serialize_stress_points(own, all); });
  if (space.model().has_contact())
    archive.part("joints", [&all = joints](Archive& own) { serialize_joints(own, all); });
  archive("highest_level", highest_level);
  archive("bars", bars);
  archive("bar_forces", bar_forces);
  archive.part("motion", [&space, &all = motion](Archive& own) { serialize_motion(own, space, all); });
  archive.part("blocks", [&space, &all = blocks](Archive& own) { serialize(own, space, all); });
  archive.part("envelopes", [&space, &all = envelopes](Archive& own) { serialize_envelopes(own, space, all); });
}

}  // namespace talus
