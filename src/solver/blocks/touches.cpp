#include "solver/blocks/touches.hpp"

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
    pair.weights[node] = point.shapes[node];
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
  touch.is_broken = !touch.is_mated || grip->is_broken;
  touch.law = law_of(meeting, touch);
  touch.unmoved_gap = meeting.gaps[1] - dot(meeting.movement, normal);

  // The first guess is that it does as it did.
  touch.jump = meeting.movement + (touch.unmoved_gap - touch.closed_gap) * normal;
  touch.base_jump = !presses                             ? touch.jump
                    : grip->state == JointState::sliding ? along_face(touch.jump, normal)
                                                         : Vec3{};
  touch.base = respond_at(touch, touch.base_jump, touch.slope);
  return touch;
}

bool Touches::add(const std::vector<Meeting>& meetings) {
  const std::ptrdiff_t known = std::ssize(touches_);
  bool presses = false;
  for (const Meeting& meeting : meetings) {
    const auto same_point =
        std::ranges::equal_range(std::span(touches_).first(known), meeting.point, {}, &Touch::point);
    if (std::ranges::any_of(same_point, [&](const Touch& own) { return dot(own.normal, meeting.normal) > same_face; }))
      continue;
    const Touch& touch = touches_.emplace_back(touch_of(meeting));
    presses = presses || dot(touch.jump, touch.normal) < -least_overlap * walls_.tolerance();
  }
  std::inplace_merge(touches_.begin(), touches_.begin() + known, touches_.end(),
                     [](const Touch& first, const Touch& second) { return first.point < second.point; });
  halo_ = Halo(space_.ranks(), static_cast<int>(owned_), foreign_);
  return space_.ranks().any(presses);
}

void Touches::add_water(const Meeting& meeting, double pressure) { waters_.emplace_back(pair_of(meeting), pressure); }

JointPoint Touches::respond_at(const Touch& touch, const Vec3& jump, Tensor& slope) const {
  const JointLoading loading{touch.normal, touch.traction_before + touch.stiffness * jump, touch.stiffness,
                             touch.traction_before};
  JointPoint settled;
  settled.is_broken = touch.is_broken;
  const JointPoint point = respond(laws_[touch.law], settled, loading, slope);
  slope = touch.stiffness * (Tensor::identity() + -touch.stiffness * slope);
  return point;
}

void Touches::move(const NodalValues& movement) {
  const NodalValues moved = extended(movement, dimension_);
  for (Touch& touch : touches_) {
    touch.jump = (touch.unmoved_gap - touch.closed_gap) * touch.normal;
    for (int slot = 0; slot < slots_; ++slot)
      touch.jump += touch.weights[slot] * vector_at(moved, touch.nodes[slot], dimension_);
  }
}

void Touches::measure(std::vector<double>& forces, std::vector<double>& errors) const {
  for (const Touch& touch : touches_) {
    Tensor slope;
    const double error = norm(respond_at(touch, touch.jump, slope).traction - touch.traction());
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
    const Vec3 shear = along_face(touch.base.traction, touch.normal);
    const bool was_sliding = touch.base.state == JointState::sliding;
    touch.base = respond_at(touch, touch.base_jump = touch.jump, touch.slope);
    if (!was_sliding || touch.base.state != JointState::sliding || dot(touch.base.traction, shear) >= 0) continue;
    const double compliance = 1 / touch.stiffness + laws_[touch.law].shear_compliance;
    touch.base_jump =
        dot(touch.jump, touch.normal) * touch.normal - compliance * along_face(touch.traction_before, touch.normal);
    touch.base = respond_at(touch, touch.base_jump, touch.slope);
  }
}

bool Touches::break_bonds() {
  bool broke = false;
  for (Touch& touch : touches_) {
    const double bond = laws_[touch.law].cohesion + laws_[touch.law].tension;
    Tensor slope;
    if (touch.is_broken || bond == 0 ||
        respond_at(touch, touch.jump, slope).parting * touch.stiffness <= least_stretch * bond)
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

NodeMatrix Touches::stiffness() const {
  NodeMatrix matrix(static_cast<int>(owned_ + foreign_.size()), dimension_, dimension_);
  const int size = dimension_ * dimension_;
  std::vector<double> dense(static_cast<std::size_t>(slots_) * slots_ * size);
  for (const Touch& touch : touches_) {
    std::array<double, 9> block{};
    add_block(touch.area * touch.slope, dimension_, block.data());
    double* entry = dense.data();
    for (int pair = 0; pair < slots_ * slots_; ++pair) {
      const double weight = touch.weights[pair / slots_] * touch.weights[pair % slots_];
      for (int i = 0; i < size; ++i) *entry++ = weight * block[i];
    }
    const auto nodes = std::span(touch.nodes).first(slots_);
    matrix.add(nodes, nodes, dense.data());
  }
  return matrix;
}

std::vector<Grip> Touches::grips(const std::vector<Frame>& frames) const {
  std::vector<Grip> kept;
  for (const Touch& touch : touches_) {
    Tensor slope;
    const JointPoint point = respond_at(touch, touch.jump, slope);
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

Touches::Work Touches::work() const {
  Work work;
  for (const Touch& touch : touches_) {
    Tensor slope;
    const JointPoint point = respond_at(touch, touch.jump, slope);
    const Vec3 elastic = touch.jump - point.inelastic_jump(touch.normal);
    work.stored += touch.area * dot(touch.traction_before + point.traction, elastic) / 2;
    work.friction += touch.area * dot(point.traction, point.slip + point.dilation * touch.normal);
  }
  return work;
}

}  // namespace talus
