#include "physics/contacts.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;
constexpr Field fracture_pressure = Field::fracture_pressure;

/// The stress that stretching has to relieve, over the bond's strength, before it counts as more than rounding.
constexpr double least_stretch = 1e-4;
/// Of the layer's stiffness: a sliding point that would move back by less than its strength over this sticks instead.
constexpr double soft_share = 0.05;

template <class JumpAt>
double mean_of_apertures(const Space& space, int crack, const JumpAt& jump_at) {
  const Crack& face = space.cover().cracks[crack];
  const auto rule = space.fractures().contact_rule(crack);
  const double unloaded = hydraulic_aperture(space.model(), face.sheet, 0);
  double gained = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const double opening = dot(jump_at(space.fractures().first_point(crack) + i), face.normal);
    gained += rule[i].weight * (hydraulic_aperture(space.model(), face.sheet, opening) - unloaded);
  }
  return unloaded + gained / space.fractures().area_of(crack);
}

}  // namespace

double hydraulic_aperture(const Case& model, int sheet, double opening) {
  const Joint& joint = model.joint_of(sheet);
  const double unloaded = model.part_of(sheet).aperture;
  return std::max(unloaded + joint.widening(opening).value, joint.least_aperture(unloaded));
}

double mean_aperture(const Space& space, const State& state, int crack) {
  return mean_of_apertures(space, crack, [&state](std::size_t point) { return state.joints[point].jump; });
}

Contacts::Contacts(const Space& space)
    : space_(space), fractures_(space.fractures()), pressures_(space.cover().cracks.size()) {
  ties_.reserve(pressures_.size());
  for (int crack = 0; crack < std::ssize(pressures_); ++crack) ties_.emplace_back(space, crack);
}

double Contacts::layer_stiffness(int crack) const {
  return ties_[crack].shear_modulus() / (0.05 * space_.model().bounds.longest_edge());
}

void Contacts::find_points(const State& before) {
  points_.reserve(fractures_.contact_points());
  for (int crack = 0; crack < std::ssize(ties_); ++crack) {
    const CrackTie& tie = ties_[crack];
    const auto [first, second] = space_.cover().cracks[crack].elements;
    const auto placing = before.placings.find(std::max(space_.placed_in(first), space_.placed_in(second)));
    for (const WeightedPoint& at : fractures_.contact_rule(crack)) {
      const auto [initial, lasting] = tie.initial_tractions(at.point);
      points_.push_back({initial, lasting});
      if (placing != before.placings.end()) points_.back().placed_jump = tie.jump(tie.at(at.point), placing->second);
    }
  }
}

void Contacts::begin_step(const State& before) {
  if (points_.empty()) find_points(before);
  for (std::size_t i = 0; i < points_.size(); ++i) points_[i].settled = points_[i].now = before.joints[i];
  evaluated_.reset();
}

/// Pressures that are known beforehand come on with the rest of the load.
CrackTie::Pressures Contacts::find_pressures(int crack, const Iterate& iterate) const {
  const double share = iterate.solves[pressure] || iterate.solves[Field::temperature] ? 1 : iterate.yielding.load_share;
  const Unknowns& before = iterate.before.unknowns;
  CrackTie::Pressures found;
  auto* slot = found.at.data();
  for (const int node : ties_[crack].nodes(pressure))
    *slot++ = share * iterate.pores[node].push + (1 - share) * iterate.pores_before[node].push.value;
  const FractureRetention retention = fractures_.retention_of(crack);
  const NodalValues& now =
      space_.model().flow ? iterate.unknowns[fracture_pressure] : iterate.forcing.standing_pressure;
  for (const int node : ties_[crack].nodes(fracture_pressure))
    *slot++ = share * retention.pore_stress(now[node]) +
              (1 - share) * retention.pore_stress(before[fracture_pressure][node]).value;
  return found;
}

void Contacts::evaluate_crack(int crack, const Iterate& iterate) {
  const CrackTie& tie = ties_[crack];
  const Crack& face = space_.cover().cracks[crack];
  const Yielding& yielding = iterate.yielding;
  const auto keeps_strength = [&yielding](int element) { return (*yielding.keeps_strength)[element]; };
  const bool is_spared = yielding.keeps_strength != nullptr && std::ranges::all_of(face.elements, keeps_strength);
  // A dashpot beside the joint. At a viscosity of 1 it stops it.
  const double dashpot = yielding.viscosity < 1 ? layer_stiffness(crack) * yielding.viscosity / (1 - yielding.viscosity)
                                                : 1e3 * tie.stiffness();
  const CrackTie::Pressures& pressures = pressures_[crack] = find_pressures(crack, iterate);
  const NodalValues& moved = iterate.unknowns[displacement];
  const int corners = space_.dimension() + 1;
  Point* point = &points_[fractures_.first_point(crack)];
  for (const WeightedPoint& at : fractures_.contact_rule(crack)) {
    const CrackTie::Point shapes = tie.at(at.point);
    const Vec3 jump = tie.jump(shapes, moved) - point->placed_jump;
    const Vec3 mean = point->lasting_traction + tie.mean_traction(shapes, moved, pressures);
    const JointLoading loading{face.normal, mean + tie.stiffness() * jump + dashpot * point->settled.jump,
                               tie.stiffness() + dashpot, point->initial_traction,
                               is_spared ? 1 : yielding.strength_divisor.value_or(1)};
    const Joint& joint = space_.model().joint_of(face.sheet);
    point->now = foreseen_.empty() ? respond(joint, point->settled, loading, point->slopes)
                                   : respond_linearly(joint, point->settled, loading, foreseen_[point - points_.data()],
                                                      soft_share * layer_stiffness(crack) + dashpot, point->slopes);
    point->own_traction = point->now.traction;
    point->now.traction += dashpot * (point->now.jump - point->settled.jump);
    point->mismatch = (point->now.traction - mean) / tie.stiffness();
    point->now.mismatch = dot(point->mismatch, face.normal);
    point->pore_stress = 0;
    for (int corner = 0; corner < corners; ++corner)
      point->pore_stress += shapes.linear[0][corner] * pressures.at[2 * corners + corner].value;
    ++point;
  }
}

void Contacts::evaluate(const Iterate& iterate) {
  const Yielding& yielding = iterate.yielding;
  const std::array settings{yielding.load_share, yielding.strength_divisor.value_or(0), yielding.viscosity};
  if (evaluated_ && settings == settings_ && evaluated_->items == iterate.unknowns.items) return;
  settings_ = settings;
  evaluated_ = iterate.unknowns;
  for (int crack = 0; crack < std::ssize(ties_) && !points_.empty(); ++crack) {
    if (!points(crack).empty()) evaluate_crack(crack, iterate);
  }
}

bool Contacts::break_bonds() {
  bool broke = false;
  for (int crack = 0; crack < std::ssize(ties_); ++crack) {
    const Joint& joint = space_.model().joint_of(space_.cover().cracks[crack].sheet);
    const double bond = joint.cohesion + joint.tension;
    for (std::size_t i = fractures_.first_point(crack); bond > 0 && i < fractures_.first_point(crack + 1); ++i) {
      Point& point = points_[i];
      if (point.settled.is_broken || point.now.parting * ties_[crack].stiffness() <= least_stretch * bond) continue;
      broke = point.settled.is_broken = point.now.is_broken = true;
    }
  }
  if (broke) evaluated_.reset();
  return broke;
}

void Contacts::linearise(bool is_on) {
  foreseen_.resize(is_on ? points_.size() : 0);
  for (std::size_t i = 0; i < foreseen_.size(); ++i)
    foreseen_[i] = {points_[i].now.jump, points_[i].own_traction, points_[i].now.state};
  evaluated_.reset();
}

void Contacts::settle() {
  break_bonds();
  for (Point& point : points_) point.settled = point.now;
  evaluated_.reset();
}

void Contacts::commit(State& after) const { std::ranges::transform(points_, after.joints.begin(), &Point::now); }

Contacts::Rates Contacts::rates(int crack, int point, const Tensor& slopes) const {
  const CrackTie& tie = ties_[crack];
  const int dimension = space_.dimension();
  const int first_pressure = tie.first_column(pressure);
  Rates rates{tie.at(fractures_.contact_rule(crack)[point].point)};
  CrackTie::Rows held{};
  for (int axis = 0; axis < dimension; ++axis) {
    CrackTie::Row& mean = rates.shapes.traction_slopes[axis];
    for (int column = tie.first_column(fracture_pressure); column < tie.columns(); ++column)
      mean[column] *= pressures_[crack].at[column - first_pressure].slope[0];
    for (int slot = 0; slot * dimension < first_pressure; ++slot)
      rates.mismatch[axis][slot * dimension + axis] = rates.shapes.jump_weights[slot];
    held[axis] = mean;
    add_scaled(tie.stiffness(), rates.mismatch[axis], first_pressure, held[axis]);
  }
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j < dimension; ++j) add_scaled(slopes[i][j], held[j], tie.columns(), rates.jump[i]);
    add_scaled(-1, rates.jump[i], tie.columns(), rates.mismatch[i]);
  }
  return rates;
}

void Contacts::add_rows(int crack, const Iterate& iterate, Field field, std::span<const int> nodes,
                        const CrackTie::Row* rows, Tangent& tangent) const {
  const CrackTie& tie = ties_[crack];
  for (const Field column : {displacement, fracture_pressure}) {
    if (iterate.solves[column]) tie.scatter(nodes, rows, column, tangent.block(field, column));
  }
  if (tie.is_spring()) return;
  const int corners = space_.dimension() + 1;
  for (const Field column : {pressure, Field::temperature}) {
    if (!iterate.solves[column]) continue;
    std::array<double, 8> slopes{};
    for (int slot = 0; slot < 2 * corners; ++slot) {
      const Material& material = tie.material(slot / corners);
      slopes[slot] = column == pressure ? pressures_[crack].at[slot].slope[0]
                                        : 3 * material.elasticity.bulk() * material.thermal.expansion;
    }
    const bool acts =
        column == pressure ? tie.pore_share(0) + tie.pore_share(1) > 0 : slopes != std::array<double, 8>{};
    if (acts) tie.scatter(nodes, rows, column, tangent.block(field, column), slopes);
  }
}

double Contacts::aperture(int crack) const {
  return mean_of_apertures(space_, crack, [this](std::size_t point) { return points_[point].now.jump; });
}

CrackTie::Row Contacts::aperture_slopes(int crack) const {
  const Crack& face = space_.cover().cracks[crack];
  const Case& model = space_.model();
  const auto rule = fractures_.contact_rule(crack);
  const double least = model.joint_of(face.sheet).least_aperture(model.part_of(face.sheet).aperture);
  CrackTie::Row slopes{};
  for (int i = 0; i < std::ssize(rule); ++i) {
    const Point& point = points(crack)[i];
    const double opening = dot(point.now.jump, face.normal);
    if (hydraulic_aperture(model, face.sheet, opening) == least) continue;
    const CrackTie::Rows jump = rates(crack, i, point.slopes).jump;
    const double share =
        model.joint_of(face.sheet).widening(opening).slope[0] * rule[i].weight / fractures_.area_of(crack);
    for (int axis = 0; axis < space_.dimension(); ++axis)
      add_scaled(share * face.normal[axis], jump[axis], ties_[crack].columns(), slopes);
  }
  return slopes;
}

}  // namespace talus
