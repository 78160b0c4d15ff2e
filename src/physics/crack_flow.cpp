#include "physics/crack_flow.hpp"

#include "space/tip_sites.hpp"

namespace talus {
namespace {

constexpr Field fracture_pressure = Field::fracture_pressure;

/// In cells, and in their size cubed over the rock's modulus and the step.
constexpr double tip_zone = 2;
constexpr double tip_transmissivity = 100;

/// Water cannot be drawn into the shut end of a crack within a step, and the suction that follows would keep it shut.
/// So the cells behind a tip that may grow conduct at least as they would if it advanced some cells in the step, with
/// the opening that viscosity then gives it. The viscosity cancels.
std::vector<double> find_tip_gains(const Space& space) {
  const Case& model = space.model();
  std::multimap<int, Vec3> tips;
  for (const Tip& tip : find_tips(space.painting())) tips.emplace(model.sheets[tip.sheet].part, tip.point());
  std::vector<double> gains;
  gains.reserve(space.cover().cracks.size());
  for (const Crack& crack : space.cover().cracks) {
    const double size = cell_size(space.cover(), crack.elements[0]);
    const auto [first, end] = tips.equal_range(model.sheets[crack.sheet].part);
    const bool is_near =
        model.fractures[model.part_of(crack.sheet).fracture].grows &&
        std::any_of(first, end, [&](const auto& tip) { return distance(crack.facet, tip.second) < tip_zone * size; });
    gains.push_back(is_near ? tip_transmissivity * std::pow(size, 3) /
                                  space.material_of(crack.elements[0]).elasticity.oedometric()
                            : 0);
  }
  return gains;
}

}  // namespace

bool has_inertia(const Case& model) {
  return std::ranges::any_of(model.joints, [](const Joint& joint) { return joint.forchheimer > 0; });
}

CellEdges crack_edges(const Space& space, int crack) {
  const FractureSpace& fractures = space.fractures();
  const auto gradients = fractures.frame_of(crack).gradients();
  const auto nodes = fractures.nodes().of(crack);
  CellEdges edges;
  for (int a = 1; a <= space.dimension(); ++a) {
    for (int b = 0; b < a; ++b) {
      const double conductance = -dot(gradients[a], gradients[b]);
      if (std::abs(conductance) <= 1e-13 * dot(gradients[a], gradients[a])) continue;
      const Vec3 along = fractures.point_of(nodes[b]) - fractures.point_of(nodes[a]);
      edges.push_back({{a, b}, conductance, space.model().surroundings.hydrostatic(0, along)});
    }
  }
  return edges;
}

double cell_fringe(const Space& space, int crack) {
  const Surroundings& surroundings = space.model().surroundings;
  const Box cell = Box::around(space.cover().simplex_of(space.cover().cracks[crack].elements[0]).corners());
  const double upright = space.cover().cracks[crack].normal[surroundings.up()];
  const double fall = cell.extent()[surroundings.up()] * std::sqrt(std::max(1 - upright * upright, 0.0));
  return std::max(surroundings.fluid.density * surroundings.gravity * fall, FractureRetention::emptying_suction);
}

CrackFlow::CrackFlow(const Space& space, int crack, const Pores& pores, double aperture, bool is_frozen)
    : frame_(space.fractures().frame_of(crack)),
      area_(space.fractures().area_of(crack)),
      drains_(space.fractures().retention_of(crack).drains()),
      aperture_(is_frozen ? aperture : ByCrack::of(Columns::aperture_slot, aperture)) {
  const FractureSpace& fractures = space.fractures();
  const auto nodes = fractures.nodes().of(crack);
  std::array<ByCrack, 4> relative{};
  std::array<ByCrack, 4> densities{};
  ByCrack fluidity;
  for (int corner = 0; corner < std::ssize(nodes); ++corner) {
    const Pore& pore = pores[site_of(space, fracture_pressure, nodes[corner])];
    pressures_[corner] = pore.water.pressure;
    relative[corner] = in_slot<5>(corner, pore.water.mobility);
    densities[corner] = in_slot<5>(corner, pore.water.density);
    fluidity += in_slot<5>(corner, pore.fluidity);
    wettest_ = drains_ ? 1 : max(wettest_, relative[corner]);
  }
  for (const auto& [ends, conductance, fall] : crack_edges(space, crack)) {
    const auto [a, b] = ends;
    const ByCrack drop = in_slot<5>(a, pressures_[a]) - in_slot<5>(b, pressures_[b]);
    const ByCrack weight = fall / 2 * (densities[a] + densities[b]);
    const ByCrack trickle = conductance * weight * relative[conductance * fall > 0 ? a : b];
    const ByCrack& flow = edge_drives_[edge_index(a, b)] =
        drains_ ? conductance * drop + trickle
                : conductance * (drop + weight) * relative[conductance * (drop.value + weight.value) > 0 ? a : b];
    const Vec3 along = fractures.point_of(nodes[b]) - fractures.point_of(nodes[a]);
    for (int axis = 0; axis < space.dimension(); ++axis) drive_[axis] += along[axis] * flow;
    for (int axis = 0; drains_ && axis < space.dimension(); ++axis) weight_[axis] += along[axis] * trickle;
  }
  const Joint& joint = space.model().joint_of(space.cover().cracks[crack].sheet);
  const ByCrack mobility = joint.mobility_at(aperture_) * (fluidity / static_cast<double>(nodes.size()));
  transmissivity_ = mobility * aperture_;
  if (joint.forchheimer == 0 || norm(drive()) == 0) return;
  const ByCrack gradient = pow(drive_[0] * drive_[0] + drive_[1] * drive_[1] + drive_[2] * drive_[2], 0.5);
  const double inertial = joint.forchheimer * space.model().surroundings.fluid.density;
  inertia_ = 2 / (1 + pow(1 + 4 * inertial * mobility * mobility * gradient, 0.5));
  if (is_frozen) inertia_ = inertia_.value;
}

std::array<ByCrack, 4> CrackFlow::outflows() const {
  std::array<ByCrack, 4> shed{};
  for (int a = 1; a < 4; ++a) {
    for (int b = 0; b < a; ++b) {
      shed[a] += edge_drives_[edge_index(a, b)];
      shed[b] -= edge_drives_[edge_index(a, b)];
    }
  }
  const ByCrack conductance = area_ * inertia_ * transmissivity_;
  return {conductance * shed[0], conductance * shed[1], conductance * shed[2], conductance * shed[3]};
}

std::array<ByCrack, 6> CrackFlow::edge_flows() const {
  std::array<ByCrack, 6> flows = edge_drives_;
  const ByCrack conductance = area_ * inertia_ * transmissivity_;
  for (ByCrack& flow : flows) flow = conductance * flow;
  return flows;
}

ByCrack CrackFlow::pressure_at(const Barycentric& shapes, double fringe) const {
  const auto scale = [&](int corner) {
    return drains_ && pressures_[corner].value < 0 ? fringe / FractureRetention::emptying_suction : 1;
  };
  const double first = scale(0) * pressures_[0].value;
  ByCrack pressure = first;
  for (int corner = 0; corner < 4; ++corner) {
    pressure.value += shapes[corner] * (scale(corner) * pressures_[corner].value - first);
    pressure.slope[corner] = shapes[corner] * scale(corner) * pressures_[corner].slope[0];
  }
  return pressure;
}

CrackFlows::CrackFlows(const Space& space, std::shared_ptr<const Contacts> contacts)
    : space_(space), contacts_(std::move(contacts)), is_unsettled_(space.cover().cracks.size()) {
  if (space.model().has_growth()) tip_gains_ = find_tip_gains(space);
}

double CrackFlows::aperture(int crack) const {
  return contacts_ ? contacts_->aperture(crack) : space_.model().part_of(space_.cover().cracks[crack].sheet).aperture;
}

CrackFlow CrackFlows::at(int crack, const Iterate& iterate) const {
  CrackFlow flow(space_, crack, iterate.pores, aperture(crack), is_unsettled_[crack]);
  if (!tip_gains_.empty() && iterate.stepping.squeezes_pores() && iterate.stepping.kinematics == nullptr)
    flow.add_transmissivity(tip_gains_[crack] / iterate.stepping.time.weight);
  return flow;
}

void CrackFlows::begin_tangent(const Iterate& iterate) {
  const int cracks = static_cast<int>(is_unsettled_.size());
  const bool deforms = contacts_ && iterate.solves[Field::displacement];
  if (!deforms && !has_inertia(space_.model())) return;
  drives_.resize(cracks);
  apertures_.resize(cracks);
  aperture_slopes_.resize(deforms ? cracks : 0);
  for (int crack = 0; crack < cracks; ++crack) {
    const CrackFlow flow = at(crack, iterate);
    const double turned = norm(flow.drive() - std::exchange(drives_[crack], flow.drive()));
    const double widened = flow.aperture().value - std::exchange(apertures_[crack], flow.aperture().value);
    is_unsettled_[crack] =
        is_new_step_ || turned > 0.3 * norm(flow.drive()) || std::abs(widened) > 0.1 * flow.aperture().value;
    if (deforms) aperture_slopes_[crack] = is_unsettled_[crack] ? CrackTie::Row{} : contacts_->aperture_slopes(crack);
  }
  is_new_step_ = false;
}

void CrackFlows::follow_apertures(const Iterate& iterate, Rows& rows) const {
  if (!contacts_ || !iterate.solves[Field::displacement]) return;
  rows.on_aperture([this, &iterate](int crack, Field field, int node, double slope, Tangent& tangent) {
    CrackTie::Row slopes{};
    add_scaled(slope, aperture_slopes_[crack], CrackTie::most_columns, slopes);
    contacts_->add_rows(crack, iterate, field, std::span(&node, 1), &slopes, tangent);
  });
}

}  // namespace talus
