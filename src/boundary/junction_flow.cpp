#include "boundary/junctions.hpp"
#include "boundary/operators.hpp"
#include "physics/crack_flow.hpp"

namespace talus {
namespace {

constexpr Field fracture_pressure = Field::fracture_pressure;

/// Each branch of a junction is held at the junction's pressure by Nitsche's method, through any seal in its way:
///   outflow = (flux + penalty * (pressure - junction's pressure)) / (1 + penalty * resistance).
/// That pressure is the one at which the outflows balance what the surface supplies, unless a condition prescribes or
/// limits it.
class JunctionFlow : public PoreTerm {
 public:
  JunctionFlow(const Space& space, StageConditions conditions, std::shared_ptr<const CrackFlows> flows)
      : PoreTerm(space), conditions_(std::move(conditions)), flows_(std::move(flows)) {
    for (const Junction& junction : space.fractures().junctions()) {
      const bool is_wet = junction.mouth && conditions_.affects(*junction.mouth, &BoundaryCondition::Effects::wets);
      if (!is_wet && junction.branches.size() == 1) continue;
      Meeting& meeting = meetings_.emplace_back(Meeting{&junction, is_wet ? &*junction.mouth : nullptr});
      for (const WeightedPoint& at : rule_of(space, junction)) meeting.points.push_back({at});
      for (const Junction::Branch& branch : junction.branches) {
        meeting.branches.push_back(branch_of(junction, branch.crack));
        meeting.fringe = std::max(meeting.fringe, cell_fringe(space, branch.crack));
      }
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& /*forcing*/) override {
    may_seep_ = false;
    for (Meeting& meeting : meetings_) {
      for (Point& point : meeting.points) {
        if (meeting.mouth != nullptr) point.supply = conditions_.water(*meeting.mouth, point.at.point, stepping.time);
        may_seep_ = may_seep_ || point.supply.seepage_pressure;
      }
      if (meeting.mouth != nullptr)
        meeting.opening = conditions_.opening(*meeting.mouth, rule_of(space(), *meeting.junction), stepping.time);
    }
  }

  bool is_linear_in(Field field) const override { return field != fracture_pressure || !may_seep_; }

 private:
  struct Point {
    WeightedPoint at;
    WaterSupply supply{};
  };

  struct Branch {
    FractureRetention retention;
    /// The penalty over the transmissivity (1/m).
    double reach;
    /// Of half the thickest seal, times the branch's aperture; infinite if nothing passes.
    double resistance;
    /// Such a branch takes the penalty of the widest one. With its own, a tip's new length would be too tight for the
    /// junction's pressure to enter it, and its suction would keep it shut.
    bool is_grown;
  };

  struct Meeting {
    const Junction* junction;
    /// Null unless a condition on water acts there.
    const SurfaceFace* mouth;
    std::vector<Point> points{};
    std::vector<Branch> branches{};
    /// As in CrackFlow::pressure_at. With less, a small error of pressure would fill or empty a branch.
    double fringe = 0;
    Opening opening{};
  };

  struct BranchOutflow {
    const Point& point;
    int branch;
    Barycentric shapes;
    /// m3/s
    ByCrack rate;
  };

  /// A branch's outflow is `rate` - `conductance` * the junction's pressure above a datum.
  struct Offer {
    ByCrack rate;
    ByCrack conductance;

    ByCrack at(const ByCrack& pressure) const { return rate - conductance * pressure; }
  };

  bool reaches_outside() const override { return true; }

  void add_rows(const Iterate& iterate, Rows& rows) const override {
    if (!rows.takes_flows()) return;
    flows_->follow_apertures(iterate, rows);
    for (const Meeting& meeting : meetings_) {
      const std::vector<CrackFlow> flows = flows_of(meeting, iterate);
      if (!rows.takes_slopes()) add_meeting(meeting, flows, -1, rows);
      for (int varied = 0; rows.takes_slopes() && varied < std::ssize(flows); ++varied)
        add_meeting(meeting, flows, varied, rows);
    }
  }

  void add_meeting(const Meeting& meeting, const std::vector<CrackFlow>& flows, int varied, Rows& rows) const {
    const int corners = space().dimension() + 1;
    const auto& branches = meeting.junction->branches;
    std::vector<Outflow<5>> outflows = branch_corners(space(), *meeting.junction, varied);
    for_each_outflow(meeting, flows, varied, [&](const BranchOutflow& outflow) {
      const WaterSupply& supply = outflow.point.supply;
      const double area = outflow.point.at.weight * flows[outflow.branch].aperture().value;
      for (int corner = 0; corner < corners; ++corner) {
        outflows[outflow.branch * corners + corner].rate += outflow.shapes[corner] * outflow.rate;
        if (rows.exchange() == nullptr || supply.rain <= 0) continue;
        const int node = space().nodes(fracture_pressure).of(branches[outflow.branch].crack)[corner];
        Exchange::Nodal& at = rows.exchange()->at[fracture_pressure];
        at.rain[node] += outflow.shapes[corner] * area * supply.rain;
        at.inflow_under_rain[node] -= outflow.shapes[corner] * (outflow.rate.value + area * supply.inflow);
      }
    });
    rows.pass<5>(outflows, varied < 0 ? Columns() : Columns::of_crack(space(), branches[varied].crack),
                 meeting.mouth != nullptr ? &meeting.opening : nullptr);
  }

  Branch branch_of(const Junction& junction, int index) const {
    const Crack& crack = space().cover().cracks[index];
    double resistance = 0;
    for (const Junction::Branch& other : junction.branches) {
      const int sheet = space().cover().cracks[other.crack].sheet;
      if (const auto across = seal_mobility(model(), crack.sheet, sheet))
        resistance = std::max(resistance, model().part_of(sheet).aperture / 2 / *across);
    }
    return {space().fractures().retention_of(index), flow_penalty * trace_constant(crack), resistance,
            model().sheets[crack.sheet].is_grown()};
  }

  std::vector<CrackFlow> flows_of(const Meeting& meeting, const Iterate& iterate) const {
    std::vector<CrackFlow> flows;
    for (const Junction::Branch& branch : meeting.junction->branches)
      flows.push_back(flows_->at(branch.crack, iterate));
    return flows;
  }

  /// Above the datum. A branch that drains feels no more suction than empties it.
  static ByCrack junction_pressure(const Meeting& meeting, const std::vector<Offer>& offers, const ByCrack& supplied,
                                   const WaterSupply& supply, double datum) {
    if (supply.pore_pressure) return *supply.pore_pressure - datum;
    ByCrack rate = supplied;
    std::array<ByCrack, 2> conductances{};
    for (std::size_t i = 0; i < offers.size(); ++i) {
      rate += offers[i].rate;
      conductances[meeting.branches[i].retention.drains() ? 1 : 0] += offers[i].conductance;
    }
    if (conductances[0].value + conductances[1].value == 0) return 0;
    const double empty = -meeting.fringe - datum;
    ByCrack pressure = rate / (conductances[0] + conductances[1]);
    if (pressure.value < empty && conductances[0].value > 0)
      pressure = (rate - empty * conductances[1]) / conductances[0];
    return supply.seepage_pressure ? -max(-pressure, datum - *supply.seepage_pressure) : pressure;
  }

  /// The derivatives are those for the branch `varied`.
  template <class Take>
  void for_each_outflow(const Meeting& meeting, const std::vector<CrackFlow>& flows, int varied,
                        const Take& take) const {
    const int count = static_cast<int>(flows.size());
    const auto of = [varied](int branch, const ByCrack& number) { return branch == varied ? number : number.value; };
    std::vector<Offer> offers(count);
    for (const Point& point : meeting.points) {
      const WaterSupply& supply = point.supply;
      const std::optional<double> limit = supply.pore_pressure ? supply.pore_pressure : supply.seepage_pressure;
      const auto shapes_of = [&](int branch) { return flows[branch].frame().coordinates(point.at.point); };
      ByCrack wettest;
      ByCrack widest;
      ByCrack supplied;
      bool holds_suction = false;
      for (int i = 0; i < count; ++i) {
        supplied += (supply.inflow + supply.rain) * of(i, flows[i].aperture());
        widest = max(widest, of(i, flows[i].transmissivity()));
        if (meeting.branches[i].retention.drains()) continue;
        wettest = max(wettest, of(i, flows[i].wettest()));
        if (limit) wettest = max(wettest, meeting.branches[i].retention.at(*limit).conductivity.value);
        holds_suction = holds_suction || std::isfinite(meeting.branches[i].resistance);
      }
      const double datum = flows[0].pressure_at(shapes_of(0), meeting.fringe).value;
      for (int i = 0; i < count; ++i) {
        const Branch& branch = meeting.branches[i];
        if (!std::isfinite(branch.resistance)) continue;
        const ByCrack penalty = branch.reach * (branch.is_grown ? widest : of(i, flows[i].transmissivity())) *
                                (branch.retention.drains() ? 1 : wettest);
        const ByCrack passed = 1 / (1 + branch.resistance * penalty / of(i, flows[i].aperture()));
        const ByCrack flux = of(i, flows[i].flux_along(meeting.junction->branches[i].outward));
        offers[i] = {passed * (flux + penalty * (of(i, flows[i].pressure_at(shapes_of(i), meeting.fringe)) - datum)),
                     passed * penalty};
      }
      const ByCrack pressure = junction_pressure(meeting, offers, supplied, supply, datum);
      for (int i = 0; i < count; ++i) {
        const bool drains = meeting.branches[i].retention.drains();
        ByCrack rate = offers[i].at(drains && holds_suction ? max(pressure, -meeting.fringe - datum) : pressure);
        if (drains && limit && supply.pore_pressure.value_or(-1) < 0 && offers[i].conductance.value > 0) {
          // In the open air, what trickles to the mouth leaves without having to fill it first.
          const Vec3& outward = meeting.junction->branches[i].outward;
          const bool falls_out = outward[model().surroundings.up()] < -1e-9;
          const ByCrack least = (falls_out ? of(i, flows[i].trickle_along(outward)) : 0) -
                                (supply.inflow + (falls_out ? 0 : supply.rain)) * of(i, flows[i].aperture());
          rate = max(offers[i].at(std::max(*limit, 0.0) - datum), least);
        }
        take(BranchOutflow{point, i, shapes_of(i), point.at.weight * rate});
      }
    }
  }

  StageConditions conditions_;
  std::shared_ptr<const CrackFlows> flows_;
  std::vector<Meeting> meetings_;
  bool may_seep_ = false;
};

}  // namespace

TermPointer junction_flow(const Space& space, const StageConditions& conditions,
                          std::shared_ptr<const CrackFlows> flows) {
  return std::make_unique<JunctionFlow>(space, conditions, std::move(flows));
}

}  // namespace talus
