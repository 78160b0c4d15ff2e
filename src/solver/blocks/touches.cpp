#include "solver/blocks/touches.hpp"

#include <numeric>

#include "physics/skeleton.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// The stress that stretching has to relieve, over the bond's strength, before it counts as more than rounding.
constexpr double least_stretch = 1e-4;
/// Of the model's size: walls that have ridden up this far on each other dilate no more.
constexpr double greatest_dilation = 1e-3;
/// Of the walls' tolerance: a contact that a solve has missed by less waits for the next step.
constexpr double least_overlap = 1e-3;
/// The same, for the overlap that the turn of a face or a curved path has added to a known one.
constexpr double greatest_misfit = 0.05;
// What an iteration leaves of the interior points' products, and their least.
constexpr double fastest_fall = 0.2;
constexpr double slowest_fall = 0.7;
constexpr double least_progress = 1e-13;

/// Each joint has a law of each kind.
enum LawKind { as_given, dilated, friction_alone, law_kinds };

Vec3 along_face(const Vec3& vector, const Vec3& normal) { return vector - dot(vector, normal) * normal; }

}  // namespace

Touches::Touches(const Walls& walls, const std::vector<Frame>& frames)
    : walls_(walls),
      space_(walls.space()),
      frames_(frames),
      dimension_(space_.dimension()),
      slots_(2 * nodes_per_cell(dimension_, space_.model().cover.order)),
      owned_(space_.nodes(displacement).owned()) {
  list_laws();
}

/// The last is for two outer faces.
void Touches::list_laws() {
  const std::vector<Joint>& joints = space_.model().joints;
  for (const Joint& joint : joints) {
    laws_.insert(laws_.end(), {joint, joint, Joint()});
    laws_[laws_.size() - law_kinds + dilated].tan_dilation = 0;
    laws_.back().tan_friction = joint.tan_friction;
  }
  laws_.emplace_back().tan_friction =
      joints.empty() ? 0 : std::ranges::min_element(joints, {}, &Joint::tan_friction)->tan_friction;
}

int Touches::law_of(const Meeting& meeting, const Touch& touch) const {
  const Case& model = space_.model();
  const auto first_of = [&model](int sheet) {
    return law_kinds * model.fractures[model.part_of(sheet).fracture].joint;
  };
  const int own = walls_.wall_of(meeting.point).sheet;
  if (touch.is_mated)
    return first_of(own) + (touch.closed_gap < greatest_dilation * model.bounds.longest_edge() ? as_given : dilated);
  int least = -1;
  for (const int sheet : {own, meeting.face.sheet}) {
    if (sheet >= 0 && (least < 0 || model.joint_of(sheet).tan_friction < laws_[least].tan_friction))
      least = first_of(sheet) + friction_alone;
  }
  return least >= 0 ? least : static_cast<int>(laws_.size()) - 1;
}

int Touches::node_for(const Halo::Owner& owner) {
  if (owner.rank == space_.ranks().rank()) return owner.index;
  const auto [found, is_new] = foreign_nodes_.try_emplace({owner.rank, owner.index}, owned_ + foreign_.size());
  if (is_new) foreign_.push_back(owner);
  return found->second;
}

Touches::Pair Touches::pair_of(const Meeting& meeting) {
  const WallPoint& point = walls_.points()[meeting.point];
  Pair pair{.normal = meeting.normal, .area = point.area / 2};
  for (int node = 0, count = slots_ / 2; node < count; ++node) {
    pair.nodes[node] = node_for(walls_.wall_of(meeting.point).nodes[node]);
    pair.weights[node] = meeting.own_shapes[node];
    pair.nodes[count + node] = node_for(meeting.face.nodes[node]);
    pair.weights[count + node] = -meeting.shapes[node];
  }
  return pair;
}

/// A new contact takes any overlap that it finds as its own zero, since pushing that out would add energy.
Touches::Touch Touches::touch_of(const Meeting& meeting) {
  const Wall& wall = walls_.wall_of(meeting.point);
  const Grip* grip = meeting.grip;
  const Vec3& normal = meeting.normal;
  Touch touch{pair_of(meeting), meeting.point, meeting.face.block};
  touch.stiffness = 1 / (1 / wall.stiffness + 1 / meeting.face.stiffness);
  // A corner may carry a whole block, however little of the wall it stands for.
  if (!meeting.is_flat)
    touch.stiffness *= std::pow(Box::around(wall.cell.corners()).longest_edge(), dimension_ - 1) / (4 * touch.area);
  touch.closed_gap = std::min(meeting.gaps[0], 0.0);
  const bool goes_on = grip != nullptr && (grip->block == touch.block || grip->block == Grip::any_block);
  const bool presses = grip != nullptr && grip->state != JointState::open;
  touch.is_mated = goes_on && grip->is_mated && meeting.is_flat && share_fracture(space_.model(), wall, meeting.face);
  if (touch.is_mated || presses) {
    const Tensor& rotation = frames_[wall.block].rotation;
    const double pull = dot(grip->traction, grip->normal);
    touch.traction_before = along_face(rotation * along_face(grip->traction, grip->normal), normal) + pull * normal;
    touch.closed_gap = grip->block == Grip::any_block ? meeting.gaps[0] - grip->parting
                       : goes_on                      ? grip->gap - grip->parting
                                                      : std::min(touch.closed_gap, grip->gap);
    if (!touch.is_mated && pull > 0) touch.traction_before = {};
  }
  touch.was_stuck = presses && grip->state != JointState::sliding;
  touch.is_broken = !touch.is_mated || grip->is_broken;
  touch.law = law_of(meeting, touch);
  touch.unmoved_gap = meeting.gaps[1] - dot(meeting.movement, normal);

  // The first guess is that it does as it did.
  touch.jump = meeting.movement + (touch.unmoved_gap - touch.closed_gap) * normal;
  touch.known_pressure = -dot(touch.traction_before, normal);
  touch.known_jump = touch.jump;
  linearise_at(!presses ? touch.jump : touch.was_stuck ? Vec3{} : along_face(touch.jump, normal), touch);
  return touch;
}

bool Touches::correct(const Meeting& meeting, Touch& touch) {
  const double foreseen = touch.closed_gap + std::min(dot(touch.jump, touch.normal), 0.0);
  if (meeting.gaps[1] > foreseen - greatest_misfit * walls_.tolerance()) return false;
  const Vec3 normal = touch.normal;
  static_cast<Pair&>(touch) = pair_of(meeting);
  touch.normal = normal;
  touch.block = meeting.face.block;
  touch.unmoved_gap = meeting.gaps[1] - dot(meeting.movement, normal);
  return true;
}

bool Touches::add(const std::vector<Meeting>& meetings) {
  const std::ptrdiff_t known = std::ssize(touches_);
  bool presses = false;
  for (const Meeting& meeting : meetings) {
    const auto old_end = touches_.begin() + known;
    auto same = std::ranges::lower_bound(touches_.begin(), old_end, meeting.point, {}, &Touch::point);
    const auto is_of_point = [&] { return same != old_end && same->point == meeting.point; };
    while (is_of_point() && dot(same->normal, meeting.normal) <= same_face) ++same;
    if (is_of_point()) {
      presses = correct(meeting, *same) || presses;
      continue;
    }
    const Touch& touch = touches_.emplace_back(touch_of(meeting));
    presses = presses || dot(touch.jump, touch.normal) < -least_overlap * walls_.tolerance();
  }
  std::inplace_merge(touches_.begin(), touches_.begin() + known, touches_.end(),
                     [](const Touch& first, const Touch& second) { return first.point < second.point; });
  by_nodes_.resize(touches_.size());
  std::iota(by_nodes_.begin(), by_nodes_.end(), 0);
  std::ranges::stable_sort(
      by_nodes_, {}, [this](int index) -> const auto& { return touches_[index].nodes; });
  stiffness_ = NodeMatrix(static_cast<int>(owned_ + foreign_.size()), dimension_, dimension_);
  halo_ = Halo(space_.ranks(), static_cast<int>(owned_), foreign_);
  return space_.ranks().any(presses);
}

void Touches::add_water(const Meeting& meeting, double pressure) { waters_.emplace_back(pair_of(meeting), pressure); }

JointPoint Touches::respond_at(const Touch& touch, const Vec3& jump, Tensor& slopes) const {
  const JointLoading loading{touch.normal, touch.traction_before + touch.stiffness * jump, touch.stiffness,
                             touch.traction_before};
  JointPoint settled;
  settled.is_broken = touch.is_broken;
  return respond(laws_[touch.law], settled, loading, slopes);
}

JointPoint Touches::true_point(const Touch& touch) const {
  Tensor slopes;
  return respond_at(touch, touch.jump, slopes);
}

void Touches::linearise_at(const Vec3& jump, Touch& touch) const {
  Tensor slopes;
  const JointPoint point = respond_at(touch, jump, slopes);
  touch.linear = {point.traction, jump, touch.stiffness * (Tensor::identity() + -touch.stiffness * slopes)};
  touch.is_sliding = point.state == JointState::sliding;
}

Vec3 Touches::jump_of(const Pair& pair, const NodalValues& vectors) const {
  Vec3 jump;
  for (int slot = 0; slot < slots_; ++slot)
    jump += pair.weights[slot] * vector_at(vectors, pair.nodes[slot], dimension_);
  return jump;
}

void Touches::move(const NodalValues& movement) {
  const NodalValues moved = extended(movement, dimension_);
  for (Touch& touch : touches_) {
    touch.jump = (touch.unmoved_gap - touch.closed_gap) * touch.normal + jump_of(touch, moved);
  }
}

void Touches::measure(double slack, std::vector<double>& forces, std::vector<double>& errors) const {
  for (const Touch& touch : touches_) {
    const double error = std::max(norm(true_point(touch).traction - touch.traction()) - touch.stiffness * slack, 0.0);
    for (const int block : {touch.block, walls_.wall_of(touch.point).block}) {
      forces[block] += touch.area * norm(touch.traction());
      errors[block] += touch.area * error;
    }
  }
}

/// Slip that turns back would pass straight into sliding the other way, and Newton's method would swing between the
/// two. So such a point sticks first.
void Touches::linearise() {
  for (Touch& touch : touches_) {
    const Vec3 shear = touch.is_sliding ? along_face(touch.linear.base_traction, touch.normal) : Vec3{};
    linearise_at(touch.jump, touch);
    if (!touch.is_sliding || dot(touch.linear.base_traction, shear) >= 0) continue;
    const double compliance = 1 / touch.stiffness + laws_[touch.law].shear_compliance;
    linearise_at(
        dot(touch.jump, touch.normal) * touch.normal - compliance * along_face(touch.traction_before, touch.normal),
        touch);
  }
}

void Touches::go_inside(const std::vector<double>& inertias, double fall) {
  for (Touch& touch : touches_) {
    const Joint& joint = laws_[touch.law];
    const double parting = norm(touch.known_jump) + fall;
    const double inertia = std::min(inertias[touch.block], inertias[walls_.wall_of(touch.point).block]);
    const double pressure =
        std::max(touch.known_pressure, 0.0) + (touch.is_broken ? 0 : joint.tension) + inertia * parting;
    touch.inside = {{&joint, touch.is_broken, touch.normal, touch.stiffness, touch.traction_before}, pressure, parting};
  }
  aim_inside(fastest_fall);
}

void Touches::aim_inside(double progress) {
  progress_ = progress;
  for (Touch& touch : touches_) {
    touch.linear = touch.inside.aim(progress);
    touch.is_sliding = false;
  }
}

/// Each point takes a step of its own length, since with one for all a few would hold up the rest.
void Touches::advance_inside() {
  std::array sums{static_cast<double>(touches_.size()), 0.0, 0.0};
  for (Touch& touch : touches_) {
    sums[1] += touch.inside.advance(touch.traction());
    sums[2] += touch.inside.progress();
  }
  space_.ranks().sum(sums);
  const double count = std::max(sums[0], 1.0);
  const double fall = std::max(fastest_fall, 1 - sums[1] / count);
  aim_inside(std::max(std::min(slowest_fall * progress_, fall * sums[2] / count), least_progress));
}

bool Touches::break_bonds(double slack) {
  bool broke = false;
  for (Touch& touch : touches_) {
    touch.known_pressure = -dot(touch.traction(), touch.normal);
    touch.known_jump = touch.jump;
    const double bond = laws_[touch.law].cohesion + laws_[touch.law].tension;
    if (touch.is_broken || bond == 0 || (true_point(touch).parting - slack) * touch.stiffness <= least_stretch * bond)
      continue;
    broke = touch.is_broken = true;
  }
  return space_.ranks().any(broke);
}

void Touches::add_forces(const Pair& pair, const Vec3& traction, NodalValues& forces) const {
  for (int slot = 0; slot < slots_; ++slot)
    add_at(forces, pair.nodes[slot], dimension_, -pair.area * pair.weights[slot] * traction);
}

NodalValues Touches::summed(NodalValues forces) const {
  halo_.accumulate(forces, dimension_);
  forces.resize(owned_ * dimension_);
  return forces;
}

NodalValues Touches::contact_forces() const {
  NodalValues forces((owned_ + foreign_.size()) * dimension_);
  for (const Touch& touch : touches_) add_forces(touch, touch.traction(), forces);
  return summed(std::move(forces));
}

NodalValues Touches::water_forces() const {
  NodalValues forces((owned_ + foreign_.size()) * dimension_);
  for (const auto& [pair, pressure] : waters_) add_forces(pair, -pressure * pair.normal, forces);
  return summed(std::move(forces));
}

const NodeMatrix& Touches::stiffness() {
  const int size = dimension_ * dimension_;
  const std::size_t width = static_cast<std::size_t>(slots_) * size;
  std::vector<double> dense(slots_ * width);
  std::vector<double> row(width);
  stiffness_.clear();
  for (std::size_t next = 0; next < by_nodes_.size(); ++next) {
    const Touch& touch = touches_[by_nodes_[next]];
    std::array<double, 9> block{};
    add_block(touch.area * touch.linear.slope, dimension_, block.data());
    for (int slot = 0; slot < slots_; ++slot) {
      for (int i = 0; i < size; ++i) row[slot * size + i] = touch.weights[slot] * block[i];
    }
    for (int slot = 0; slot < slots_; ++slot) {
      const double weight = touch.weights[slot];
      for (std::size_t i = 0; i < width; ++i) dense[slot * width + i] += weight * row[i];
    }
    if (next + 1 < by_nodes_.size() && touches_[by_nodes_[next + 1]].nodes == touch.nodes) continue;
    const auto nodes = std::span(touch.nodes).first(slots_);
    stiffness_.add(nodes, nodes, dense.data());
    std::ranges::fill(dense, 0);
  }
  return stiffness_;
}

std::vector<Grip> Touches::grips(const std::vector<Frame>& frames) const {
  std::vector<Grip> kept;
  for (const Touch& touch : touches_) {
    const JointPoint point = true_point(touch);
    if (point.state == JointState::open && !touch.is_mated) continue;
    const Wall& wall = walls_.wall_of(touch.point);
    // They turn with the face.
    const Tensor back = transpose(frames[wall.block].rotation) * frames[touch.block].rotation *
                        transpose(frames_[touch.block].rotation);
    kept.push_back({wall.element, walls_.points()[touch.point].place, touch.block, back * touch.normal,
                    back * point.traction, touch.closed_gap + dot(touch.jump, touch.normal), point.parting, point.state,
                    touch.is_mated, touch.is_broken});
  }
  return kept;
}

Touches::Work Touches::work(const NodalValues& last_movement) const {
  const NodalValues before = extended(last_movement, dimension_);
  std::array<double, 3> sums{};
  for (const Touch& touch : touches_) {
    const JointPoint point = true_point(touch);
    const Vec3 elastic = point.jump - point.inelastic_jump(touch.normal);
    sums[0] += touch.area * dot(touch.traction_before + point.traction, elastic) / 2;
    const double now = touch.area * dot(touch.traction(), point.slip + point.dilation * touch.normal);
    // What stuck before has moved only elastically.
    if (!touch.was_stuck)
      sums[1] += touch.area * dot(along_face(touch.traction(), touch.normal), jump_of(touch, before)) +
                 touch.area * point.dilation * dot(point.traction, touch.normal);
    sums[2] += now;
  }
  space_.ranks().sum(sums);
  return {sums[0], sums[1], sums[2]};
}

}  // namespace talus
