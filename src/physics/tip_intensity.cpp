#include "physics/tip_intensity.hpp"

#include "geometry/singular_rules.hpp"
#include "physics/inertia.hpp"
#include "physics/interaction_integral.hpp"
#include "physics/source_points.hpp"
#include "space/tip_sites.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// Reads a state in one element, as the integral wants it.
class ElementState {
 public:
  ElementState(const Space& space, const State& state, const Pores& pores, int element)
      : space_(space), state_(state), pores_(pores), skeleton_(space, element) {
    if (is_inelastic(space, element)) points_.emplace(space, element);
  }

  const Elasticity& law() const { return skeleton_.elasticity(); }

  /// `base` is the acceleration of the frame, gravity's opposite included.
  InteractionIntegral::Ground at(const Vec3& point, const Vec3& base = {}) const {
    const NodalValues& moved = state_.unknowns[displacement];
    const Shapes shapes = skeleton_.shapes_at(point);
    const auto nodes = space_.nodes(displacement).of(skeleton_.element());
    const int dimension = space_.dimension();
    Tensor gradient;
    for (int node = 0; node < shapes.count; ++node) {
      const double* own = &moved[static_cast<std::size_t>(nodes[node]) * dimension];
      for (int axis = 0; axis < dimension; ++axis) gradient[axis] += own[axis] * shapes.gradients[node];
      gradient[2][2] += own[0] * skeleton_.hoop(shapes, node, point);
    }
    const double push = skeleton_.between_nodes(shapes, pores_, &Pore::push);
    const Tensor elastic = skeleton_.total_stress(shapes, point, moved, push);
    InteractionIntegral::Ground ground{point, gradient, elastic, elastic};
    if (points_) {
      ground.stress = (skeleton_.between_nodes(shapes, pores_, &Pore::expansion) - push) * Tensor::identity();
      for (int index = 0; index <= dimension; ++index)
        ground.stress +=
            points_->share(index, point) * state_.points_of(skeleton_.element(), dimension)[index].stress.tensor();
    }
    const NodalValues& accelerations = state_.motion.acceleration;
    ground.body_force = -density_of(space_.material_of(skeleton_.element()),
                                    skeleton_.between_nodes(shapes, pores_, &Pore::saturation)) *
                        (accelerations.empty() ? base : base + skeleton_.displacement(shapes, accelerations));
    return ground;
  }

 private:
  const Space& space_;
  const State& state_;
  const Pores& pores_;
  Skeleton skeleton_;
  std::optional<StressPoints> points_;
};

/// What a rank knows of the ground at a tip, and after a sum all do.
struct TipGround {
  Elasticity law;
  Tensor eigenstress;
  double toughness = 0;
  double cell_size = 0;
  /// The integral of the total traction over the fracture's straight part behind it, where the walls touch outside the
  /// core; and that area.
  Vec3 contact{};
  double contact_area = 0;
  /// The area out there that is open.
  double open_area = 0;
};

/// Integrals over the walls behind a tip, with their areas: of the traction in the core, and of the stress along them.
struct Walls {
  Vec3 in_core{};
  double core_area = 0;
  double stress_along = 0;
  double area = 0;
};

/// Of the radius. Where walls touch in the core, the cover gives them a traction that swings widely, and the integral
/// weighs it most. The mean up to the second distance stands in for it.
constexpr double core = 0.3;
constexpr double beyond_core = 0.7;

/// Of a point on a crack from the front, over the radius; infinite unless it is on the fracture's straight part.
double distance_behind(const Space& space, const FrontPoint& front, const Crack& crack, const Vec3& point) {
  const bool is_in_line =
      space.model().sheets[crack.sheet].part == front.part && std::abs(dot(crack.normal, front.axes[1])) > 0.98;
  const Vec3 place = front.axes * (point - front.point);
  if (!is_in_line || std::abs(place[2]) > front.radius) return HUGE_VAL;
  return std::abs(place[0] + front.bend[0] * place[2] * place[2] / 2) / front.radius;
}

template <class Numbers>
void sum_over(const Ranks& ranks, std::vector<Numbers>& items) {
  ranks.sum(std::span(reinterpret_cast<double*>(items.data()), items.size() * sizeof(Numbers) / sizeof(double)));
}

class IntensityReader {
 public:
  IntensityReader(const Space& space, const State& state, int stage, std::vector<FrontPoint> fronts)
      : space_(space), state_(state), stage_(stage), pores_(state.pores(space)), fronts_(std::move(fronts)) {
    std::vector<Box> boxes;
    boxes.reserve(fronts_.size());
    for (const FrontPoint& front : fronts_)
      boxes.push_back(Box{front.point, front.point}.grown((front.tip ? 1 : 1.5) * front.radius));
    index_ = BoxIndex(boxes);
  }

  std::vector<TipIntensity> read() {
    const Case& model = space_.model();
    grounds_.resize(fronts_.size());
    space_.ranks().together([this] { read_tips(); });
    sum_over(space_.ranks(), grounds_);
    const std::vector<Walls> walls = read_walls();
    integrals_.reserve(fronts_.size());
    for (std::size_t i = 0; i < fronts_.size(); ++i) {
      const TipGround& ground = grounds_[i];
      integrals_.emplace_back(fronts_[i], ground.law, ground.eigenstress,
                              walls[i].in_core / (walls[i].core_area + 1e-300), model.is_axisymmetric());
    }
    add_forces();
    space_.ranks().together([this] {
      for (int element = 0; element < space_.cover().owned_elements; ++element) add_element(element);
      for (int crack = 0; crack < space_.cover().owned_cracks; ++crack) add_crack(crack);
      std::ranges::for_each(space_.cover().surface, [this](const SurfaceFace& face) { add_surface(face); });
    });
    std::vector<Vec3> factors(fronts_.size());
    std::ranges::transform(integrals_, factors.begin(), &InteractionIntegral::factors);
    sum_over(space_.ranks(), factors);
    std::vector<TipIntensity> tips;
    tips.reserve(fronts_.size());
    for (std::size_t i = 0; i < fronts_.size(); ++i) {
      const FrontPoint& front = fronts_[i];
      tips.push_back({front.part, front.tip ? front.tip->corner : 0, space_.position(front.point), front.axes[0],
                      factors[i], grounds_[i].toughness, grounds_[i].cell_size,
                      walls[i].stress_along / (walls[i].area + 1e-300),
                      front.tip && model.sheets[front.tip->sheet].is_grown()});
    }
    return tips;
  }

 private:
  ElementState state_in(int element) const { return {space_, state_, pores_, element}; }

  const JointPoint& joint_at(int crack, const Vec3& point) const {
    const auto rule = space_.fractures().contact_rule(crack);
    const auto nearest =
        std::ranges::min_element(rule, {}, [&](const WeightedPoint& at) { return norm(at.point - point); });
    return state_.joints[space_.fractures().first_point(crack) + (nearest - rule.begin())];
  }

  double pressure_at(int crack, const Vec3& point) const {
    const FractureSpace& fractures = space_.fractures();
    const Barycentric shapes = fractures.frame_of(crack).coordinates(point);
    double pressure = 0;
    for (int corner = 0; corner <= space_.dimension(); ++corner) {
      const double own = state_.unknowns[Field::fracture_pressure][fractures.nodes().of(crack)[corner]];
      pressure += shapes[corner] * fractures.retention_of(crack).pore_stress(own).value;
    }
    return pressure;
  }

  void read_tips() {
    for (std::size_t i = 0; i < fronts_.size(); ++i) {
      const int element = fronts_[i].element;
      if (element < 0) continue;
      const ElementState own = state_in(element);
      const double size = cell_size(space_.cover(), element);
      const auto ground = own.at(fronts_[i].point + 1e-3 * size * fronts_[i].axes[0]);
      grounds_[i] = {own.law(),
                     ground.elastic_stress + -1.0 * own.law().stress(ground.gradient),
                     space_.material_of(element).toughness.value_or(0),
                     size,
                     {}};
    }
    for_each_point_behind([this](int front, int crack, const WeightedPoint& at, double distance, double side) {
      if (distance < core || distance >= beyond_core) return;
      if (joint_at(crack, at.point).state == JointState::open) {
        grounds_[front].open_area += at.weight;
        return;
      }
      grounds_[front].contact += side * at.weight * traction_at(front, crack, at.point);
      grounds_[front].contact_area += at.weight;
    });
  }

  /// Collective.
  std::vector<Walls> read_walls() const {
    std::vector<Walls> walls(fronts_.size());
    const auto add = [&](int front, int crack, const WeightedPoint& at, double distance, double side) {
      Walls& own = walls[front];
      if (distance < core) {
        own.in_core += side * at.weight * traction_at(front, crack, at.point);
        own.core_area += at.weight;
      }
      const Crack& face = space_.cover().cracks[crack];
      const auto is_sliver = [this](int element) { return space_.cover().elements[element].fraction < 0.01; };
      if (!fronts_[front].tip || distance >= beyond_core || std::ranges::any_of(face.elements, is_sliver)) return;
      // What sliding makes on one wall, it takes from the other.
      for (const int wall : {0, 1}) {
        const Tensor stress = state_in(face.elements[wall])
                                  .at(at.point + (wall - 0.5) * space_.painting().clearance() * face.normal)
                                  .stress;
        own.stress_along += at.weight * (stress[0][0] + stress[1][1] - 2 * dot(face.normal, stress * face.normal));
        own.area += at.weight;
      }
    };
    space_.ranks().together([&] { for_each_point_behind(add); });
    sum_over(space_.ranks(), walls);
    return walls;
  }

  /// `side` is 1 where the crack's normal is the front's second axis, and otherwise -1.
  template <class Take>
  void for_each_point_behind(const Take& take) const {
    for (int crack = 0; crack < space_.cover().owned_cracks; ++crack) {
      const Crack& face = space_.cover().cracks[crack];
      for (const int i : index_.touching(Box::around(face.facet))) {
        for (const WeightedPoint& at : space_.fractures().contact_rule(crack))
          take(i, crack, at, distance_behind(space_, fronts_[i], face, at.point),
               std::copysign(1.0, dot(face.normal, fronts_[i].axes[1])));
      }
    }
  }

  /// Total, on the first element's wall, as the integral at a front takes it.
  Vec3 traction_at(int front, int crack, const Vec3& point) const {
    const Crack& face = space_.cover().cracks[crack];
    const JointPoint& joint = joint_at(crack, point);
    const TipGround& ground = grounds_[front];
    const bool touches = joint.state != JointState::open || ground.open_area < ground.contact_area / 4;
    if (touches && ground.contact_area > 0 && distance_behind(space_, fronts_[front], face, point) < core)
      return dot(face.normal, fronts_[front].axes[1]) / ground.contact_area * ground.contact;
    return joint.traction - pressure_at(crack, point) * face.normal;
  }

  std::vector<WeightedPoint> volume_rule(int element, const FrontPoint* sole) const {
    std::vector<WeightedPoint> rule;
    for (const Simplex& piece : space_.cover().pieces_of(element)) {
      const double size = Box::around(piece.corners()).longest_edge();
      if (space_.dimension() == 3) {
        std::ranges::copy(gauss_rule(piece), std::back_inserter(rule));
      } else if (sole != nullptr && (piece.distance(sole->point) < size / 2 || size > sole->radius / 2)) {
        add_singular_rule(piece, sole->point, rule);
      } else {
        add_quintic_rule(piece, rule);
      }
    }
    return rule;
  }

  void add_element(int element) {
    const std::vector<int> near = index_.touching(Box::around(space_.cover().simplex_of(element).corners()));
    if (near.empty()) return;
    const Case& model = space_.model();
    const ElementState own = state_in(element);
    Vec3 base = model.surroundings.gravity * Vec3::axis(model.surroundings.up());
    if (const Dynamics* dynamics = model.stages[stage_].type->dynamics())
      base += dynamics->shaking.at(model.bounds.centre(), state_.time);
    // In the plane each tip has a rule of its own.
    for (std::size_t first = 0, count = space_.dimension() == 2 ? 1 : near.size(); first < near.size();
         first += count) {
      for (const auto& [point, weight] : volume_rule(element, count == 1 ? &fronts_[near[first]] : nullptr)) {
        const auto ground = own.at(point, base);
        for (const int i : std::span(near).subspan(first, count))
          integrals_[i].add_volume(ground, weight * space_.ring_at(point));
      }
    }
  }

  /// At the contact points, where alone the joint and its water are in balance.
  void add_crack(int crack) {
    const Crack& face = space_.cover().cracks[crack];
    Plane sheet = plane_of(space_.model().sheets[face.sheet].facet);
    sheet.point -= space_.painting().origin();
    for (const int i : index_.touching(Box::around(face.facet))) {
      const std::array sides{state_in(face.elements[0]), state_in(face.elements[1])};
      for (const auto& [place, area] : space_.fractures().contact_rule(crack)) {
        // The cutter snaps, and beside a tip the least offset is a wide angle.
        const Vec3 point = place - sheet.height(place) * sheet.normal;
        const Vec3 traction = traction_at(i, crack, place);
        for (const double sign : {1, -1}) {
          const Vec3 inside = point - sign * space_.painting().tolerance() / 100 * face.normal;
          integrals_[i].add_face(sides[sign > 0 ? 0 : 1].at(inside), point, sign * face.normal, sign * traction, area);
        }
      }
    }
  }

  void add_surface(const SurfaceFace& face) {
    for (const int i : index_.touching(Box::around(face.facet))) {
      const ElementState own = state_in(space_.sound_element(face.element));
      for (const auto& [point, weight] : space_.rule_of(face, 5)) {
        const auto ground = own.at(point);
        integrals_[i].add_face(ground, point, face.normal, ground.stress * face.normal, weight);
      }
    }
  }

  void add_forces() {
    for (const Source& source : space_.model().sources) {
      if (!source.in_stage[stage_] || source.force.empty()) continue;
      const std::vector<SourcePoint> points = source_points(space_, source);
      space_.ranks().together([&] {
        for (const auto& [element, at] : points) {
          Vec3 force;
          for (int axis = 0; axis < space_.dimension(); ++axis)
            force[axis] = at.weight * source.force[axis].at(space_.position(at.point), TimeStep::instant(state_.time));
          for (const int i : index_.touching({at.point, at.point})) integrals_[i].add_force(at.point, force);
        }
      });
    }
  }

  const Space& space_;
  const State& state_;
  int stage_;
  Pores pores_;
  std::vector<FrontPoint> fronts_;
  BoxIndex index_;
  std::vector<TipGround> grounds_;
  std::vector<InteractionIntegral> integrals_;
};

}  // namespace

/// Walls that press on each other have no negative intensity; what the integral finds of one is its error.
Kink greatest_hoop_stress(const Vec3& factors) {
  const double opening = std::max(factors[0], 0.0);
  const double angle = -2 * std::atan2(2 * factors[1], opening + std::hypot(opening, std::sqrt(8.0) * factors[1]));
  const double cosine = std::cos(angle / 2);
  return {angle, cosine * (opening * cosine * cosine - 1.5 * factors[1] * std::sin(angle))};
}

std::vector<TipIntensity> tip_intensities(const Space& space, const State& state, int stage, bool only_growing) {
  const Case& model = space.model();
  // The integral knows only small displacement.
  if (!model.has_contact() || state.blocks.memory) return {};
  std::vector<FrontPoint> fronts = find_front_points(space);
  std::erase_if(fronts, [&](const FrontPoint& front) {
    return only_growing && !model.fractures[model.fracture_parts[front.part].fracture].grows;
  });
  return fronts.empty() ? std::vector<TipIntensity>() : IntensityReader(space, state, stage, std::move(fronts)).read();
}

}  // namespace talus
