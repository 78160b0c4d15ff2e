#include "solver/blocks/contact_search.hpp"

#include "geometry/box_index.hpp"
#include "solver/blocks/ridges.hpp"

namespace talus {
namespace {

// In tolerances of the walls.
/// A point that lies further behind a face has not come through it.
constexpr double greatest_depth = 3;
/// One that ends nearer than this may be pushed on it.
constexpr double near_gap = 1;
constexpr double beside_rim = 0.25;

// Cosines between normals.
constexpr double least_opposed = 0.02;
constexpr double sharp_bend = 0.9;
constexpr double holds_water = 0.7;
/// Of a wall's radius: how far strain may take it from where its block's frame has it.
constexpr double bending = 0.05;

/// A ridge must not stiffen one.
bool is_closed_joint(const Grip& grip) {
  return grip.is_mated && (grip.state == JointState::bonded || grip.state == JointState::stuck);
}

/// The search for one point after another.
class PointSearch {
 public:
  PointSearch(const Walls& walls, const BlockPath& path, const std::vector<SweptWall>& faces, const BoxIndex& index,
              double water_reach)
      : walls_(walls),
        model_(walls.space().model()),
        path_(path),
        faces_(faces),
        index_(index),
        tolerance_(walls.tolerance()),
        water_reach_(water_reach) {}

  /// `near` are the faces around its wall, and `grips` its own.
  void search(int point, const std::vector<int>& near, std::span<const Grip> grips, bool is_wet, Meetings& found) {
    point_ = point;
    wall_ = &walls_.wall_of(point);
    for (int time = 0; time < 2; ++time)
      places_[time] = walls_.points()[point].point + walls_.vector_at_point(point, *path_.displacement[time]);
    solid_.clear();
    std::optional<Candidate> wet;
    for (const int index : near) {
      const SweptWall& face = faces_[index];
      const double opposed = -dot(normal_of(*wall_, 1), normal_of(face.sweep, 1));
      if (opposed < least_opposed) continue;
      if (face.sweep.block == wall_->block && (opposed < same_face || !share_fracture(model_, *wall_, face.sweep)))
        continue;
      const bool can_touch = opposed > same_face || leads_towards(face.sweep);
      const bool can_wet = is_wet && face.sweep.sheet >= 0 && opposed > holds_water;
      if (!can_touch && !can_wet) continue;
      const Grip* grip = grip_on(face.sweep.block, normal_of(face.sweep, 0), grips);
      const double closed = grip != nullptr ? grip->gap - grip->parting : 0;
      const double reach = std::max(closed, 0.0) + near_gap * tolerance_;
      const double depth = std::min(closed, 0.0) - greatest_depth * tolerance_;
      std::optional<Candidate> candidate = project(face, can_wet ? std::max(reach, water_reach_) : reach, depth);
      if (!candidate) continue;
      Meeting& meeting = candidate->meeting;
      meeting.is_flat = opposed > same_face;
      meeting.grip = grip;
      if (can_wet && (!wet || is_better(*candidate, *wet, true))) wet = candidate;
      if (can_touch && std::min(meeting.gaps[0], meeting.gaps[1]) < reach && !grazes(*candidate, near))
        keep(*candidate);
    }
    hand_over(found);
    if (intrudes(near)) found.intruder = std::max(found.intruder, wall_->block);
    if (wet) found.wet.push_back(wet->meeting);
  }

  /// Ridges can cross where neither has a point. The block with the lower number looks for that.
  void search_ridge(int point, const SweptWall& own, const std::vector<int>& near, std::span<const Grip> grips,
                    Meetings& found) {
    wall_ = &walls_.wall_of(point);
    solid_.clear();
    for (const int index : near) {
      const SweptWall& face = faces_[index];
      for (std::size_t i = 0; face.sweep.block > wall_->block && i < face.ridges.size(); ++i) {
        std::optional<Meeting> meeting =
            cross_ridges({{{&own.sweep, &own.ridges[point - wall_->end_point]}, {&face.sweep, &face.ridges[i]}}}, path_,
                         model_.cover.order, tolerance_);
        if (!meeting) continue;
        meeting->point = point;
        meeting->grip = grip_on(face.sweep.block, meeting->normal, grips);
        const double closed = meeting->grip != nullptr ? std::min(meeting->grip->gap, 0.0) : 0;
        if (meeting->gaps[0] > closed - greatest_depth * tolerance_ &&
            std::min(meeting->gaps[0], meeting->gaps[1]) < near_gap * tolerance_)
          keep({*meeting, {}});
      }
    }
    hand_over(found);
  }

 private:
  struct Candidate {
    Meeting meeting;
    /// On the face, as it lay at time 0.
    Vec3 place;
    /// From the face's rim, if it is outside.
    double beside = 0;
  };

  void hand_over(Meetings& found) {
    std::ranges::sort(solid_, {},
                      [](const Candidate& own) { return std::tie(own.meeting.face.block, own.meeting.face.centre); });
    for (const Candidate& candidate : solid_) found.solid.push_back(candidate.meeting);
  }

  const Tensor& rotation_of(const WallTraits& wall, int time) const {
    return (*path_.frames[time])[wall.block].rotation;
  }
  Vec3 normal_of(const WallTraits& wall, int time) const { return rotation_of(wall, time) * wall.normal; }

  /// Whether the point is on the edge or corner that its block would meet the face with.
  bool leads_towards(const WallTraits& face) const {
    const std::vector<Vec3>& normals = walls_.points()[point_].normals;
    return !normals.empty() && lies_among(transpose(rotation_of(*wall_, 1)) * -normal_of(face, 1), normals);
  }

  const Grip* grip_on(int block, const Vec3& global_normal, std::span<const Grip> grips) const {
    const Vec3 normal = transpose(rotation_of(*wall_, 0)) * global_normal;
    const auto likeness = [&](const Grip& grip) {
      const double cosine = dot(grip.normal, normal);
      return cosine > sharp_bend ? cosine + (grip.block == block ? 1 : 0) : 0;
    };
    const auto best = std::ranges::max_element(grips, {}, likeness);
    return best != grips.end() && likeness(*best) > 0 ? &*best : nullptr;
  }

  /// The place on a face where the point passes through it, or else the one that it ends opposite.
  std::optional<Candidate> project(const SweptWall& face, double reach, double depth) const {
    const SweptWall::Sweep& sweep = face.sweep;
    const std::array back{transpose(rotation_of(sweep, 0)), transpose(rotation_of(sweep, 1))};
    std::array offsets{back[0] * (places_[0] - sweep.centres[0]), back[1] * (places_[1] - sweep.centres[1])};
    const auto gap = [&](int time) { return dot(offsets[time], sweep.normal); };
    const auto is_off = [&](double slack) {
      return std::min(gap(0), gap(1)) > reach + slack || gap(0) < depth - slack;
    };
    const double slack = tolerance_ + bending * sweep.radius;
    if (is_off(slack)) return {};
    const auto along = [&](const Vec3& vector) { return vector - dot(vector, sweep.normal) * sweep.normal; };
    const auto aim = [&] {
      const double time = gap(0) > tolerance_ && gap(1) < 0 ? gap(0) / (gap(0) - gap(1)) : 1;
      return along(offsets[0] + time * (offsets[1] - offsets[0]));
    };
    const Vec3 inset = along(back[1] * (rotation_of(*wall_, 1) * walls_.points()[point_].inset));
    Candidate found{{point_, sweep, walls_.points()[point_].shapes}, sweep.centre + aim()};
    if (norm(aim() + inset) > sweep.radius + slack || distance(face.facet, found.place + inset) > slack) return {};
    const Basis basis(sweep.cell, model_.cover.order);
    // The first round corrects the place for the face's strain.
    for (int round = 0; round < 2; ++round) {
      found.place = nearest_point(face.facet, found.place);
      const Shapes shapes = basis.at(found.place);
      for (int time = 0; time < 2; ++time) {
        Vec3 there = found.place;
        for (int node = 0; node < shapes.count; ++node) there += shapes.values[node] * sweep.moved[time][node];
        offsets[time] = back[time] * (places_[time] - there);
      }
      found.meeting.shapes = shapes.values;
      if (round == 1) break;
      found.place += aim();
      found.beside = distance(face.facet, found.place + inset);
      if (found.beside > beside_rim * tolerance_) return {};
    }
    if (is_off(0)) return {};
    found.meeting.normal = normal_of(sweep, 0);
    found.meeting.gaps = {gap(0), gap(1)};
    found.meeting.movement = rotation_of(sweep, 1) * offsets[1] - rotation_of(sweep, 0) * offsets[0];
    return found;
  }

  /// How far the point lies behind a face that it is opposite, at a time; 0 if it does not. Also its distance.
  std::array<double, 2> depth_behind(const SweptWall& face, int time) const {
    const SweptWall::Sweep& sweep = face.sweep;
    const Vec3 offset = transpose(rotation_of(sweep, time)) * (places_[time] - sweep.centres[time]);
    const double away = distance(face.facet, sweep.centre + offset);
    return {-dot(offset, sweep.normal) > (1 - 1e-6) * away ? away : 0, away};
  }

  /// Behind the nearest face of a block, of those within `reach`.
  double depth_in(int block, double reach, int time) const {
    std::array<double, 2> nearest{0, HUGE_VAL};
    for (const int index : index_.touching(Box{places_[time], places_[time]}.grown(reach + tolerance_))) {
      if (faces_[index].sweep.block != block) continue;
      if (const std::array own = depth_behind(faces_[index], time); own[1] < nearest[1]) nearest = own;
    }
    return nearest[0];
  }

  bool intrudes(const std::vector<int>& near) const {
    const double depth = greatest_depth * tolerance_;
    return std::ranges::any_of(near, [&](int index) {
      const SweptWall::Sweep& face = faces_[index].sweep;
      const auto is_met = [&face](const Candidate& own) { return own.meeting.face.block == face.block; };
      if (face.block == wall_->block || dot(places_[1] - face.centres[1], normal_of(face, 1)) > -depth ||
          std::ranges::any_of(solid_, is_met))
        return false;
      const double reach = depth_behind(faces_[index], 1)[0];
      const double now = reach > depth ? depth_in(face.block, reach, 1) : 0;
      return now > depth && now > depth + depth_in(face.block, reach, 0);
    });
  }

  /// A corner that comes to the very edge of a face passes it, unless it is sliding on that face already.
  bool grazes(const Candidate& candidate, const std::vector<int>& near) const {
    const Meeting& meeting = candidate.meeting;
    if (meeting.is_flat || (meeting.grip != nullptr && meeting.grip->state != JointState::open)) return false;
    return std::ranges::any_of(near, [&](int index) {
      const WallTraits& next = faces_[index].sweep;
      return next.block == meeting.face.block && dot(next.normal, meeting.face.normal) < sharp_bend &&
             bends_away(meeting.face, next) && distance(faces_[index].facet, candidate.place) < tolerance_;
    });
  }

  /// Ties go by the geometry, and not by the order of the faces, which depends on the partition.
  bool is_better(const Candidate& one, const Candidate& other, bool by_gap) const {
    const double nearer = other.meeting.gaps[0] - one.meeting.gaps[0];
    if (by_gap && std::abs(nearer) > tolerance_) return nearer > 0;
    if (std::abs(one.beside - other.beside) > 1e-6 * tolerance_) return one.beside < other.beside;
    return one.meeting.face.centre < other.meeting.face.centre;
  }

  /// Faces that lie in one plane are one to the point, also where they are of different blocks.
  void keep(const Candidate& candidate) {
    const Meeting& meeting = candidate.meeting;
    const auto same = std::ranges::find_if(
        solid_, [&](const Candidate& other) { return dot(other.meeting.normal, meeting.normal) > same_face; });
    if (same == solid_.end()) {
      solid_.push_back(candidate);
    } else if (is_better(candidate, *same, true)) {
      *same = candidate;
    }
  }

  const Walls& walls_;
  const Case& model_;
  const BlockPath& path_;
  const std::vector<SweptWall>& faces_;
  const BoxIndex& index_;
  double tolerance_;
  double water_reach_;
  // Of the point at hand.
  int point_ = 0;
  const Wall* wall_ = nullptr;
  std::array<Vec3, 2> places_;
  std::vector<Candidate> solid_;
};

}  // namespace

bool share_fracture(const Case& model, const WallTraits& first, const WallTraits& second) {
  return first.sheet >= 0 && second.sheet >= 0 && model.sheets[first.sheet].part == model.sheets[second.sheet].part;
}

Meetings find_meetings(const Walls& walls, const BlockPath& path, const std::vector<Grip>& grips,
                       const std::vector<bool>& is_wet, double water_reach) {
  double widest = 0;
  for (const Grip& grip : grips) widest = std::max(widest, std::abs(grip.gap - grip.parting));
  const double reach = walls.space().ranks().max(widest) + (greatest_depth + 1) * walls.tolerance();
  const std::vector<SweptWall> faces = walls.sweep(*path.displacement[0], *path.displacement[1], reach + water_reach);
  const std::vector<Box> boxes = boxes_of(faces);
  const BoxIndex index(boxes);
  PointSearch search(walls, path, faces, index, water_reach);
  Meetings found;
  auto next_grip = grips.begin();
  for (std::size_t own = 0; own < walls.all().size(); ++own) {
    const Wall& wall = walls.all()[own];
    const auto wet = [&is_wet](int point) { return !is_wet.empty() && is_wet[point]; };
    bool has_water = false;
    for (int point = wall.first_point; point < wall.end_point; ++point) has_water = has_water || wet(point);
    const std::vector<int> near = index.touching(boxes[own].grown(reach + (has_water ? water_reach : 0)));
    const bool is_alone =
        wall.sheet < 0 && std::ranges::all_of(near, [&](int other) { return faces[other].sweep.block == wall.block; });
    const auto wall_grips = next_grip;
    for (int point = wall.first_point; point < wall.end_point + std::ssize(wall.ridges); ++point) {
      const auto first_grip = next_grip;
      while (next_grip != grips.end() && walls.point_at(next_grip->element, next_grip->place) == point) ++next_grip;
      if (is_alone) continue;
      if (point < wall.end_point) {
        if (!wall.is_narrow) search.search(point, near, {first_grip, next_grip}, wet(point), found);
      } else if (std::none_of(wall_grips, first_grip, is_closed_joint)) {
        search.search_ridge(point, faces[own], near, {first_grip, next_grip}, found);
      }
    }
  }
  return found;
}

}  // namespace talus
