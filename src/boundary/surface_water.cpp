#include "boundary/evaporation.hpp"
#include "boundary/operators.hpp"
#include "physics/diffusion.hpp"

namespace talus {
namespace {

using Effects = BoundaryCondition::Effects;
constexpr Field pressure = Field::pressure;

/// One law for all conditions on water, solved within Newton's method. Where the pressure is prescribed,
///   outflow = Darcy flux + penalty * (pressure - prescribed pressure).
/// Under rain and on a seepage face, the outflow is the greater of that and the evaporation less the supply: either the
/// ground takes all that comes, or its pressure stands at the limit. Each node evaporates at its own suction, so none
/// gives water that it does not have.
class SurfaceWater : public PoreTerm {
 public:
  SurfaceWater(const Space& space, StageConditions conditions) : PoreTerm(space), conditions_(std::move(conditions)) {
    for (const SurfaceFace& face : space.cover().surface) {
      if (!space.material_of(face.element).has_pore_water || !conditions_.affects(face, &Effects::wets)) continue;
      if (elements_.empty() || elements_.back().element != face.element) elements_.push_back({face.element, {}});
      WetFace& wet = elements_.back().faces.emplace_back(WetFace{&face, space.rule_of(face, 2)});
      wet.points.resize(wet.rule.size());
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& /*forcing*/) override {
    bends_ = false;
    for (auto& [element, faces] : elements_) {
      for (WetFace& wet : faces) {
        wet.opening = conditions_.opening(*wet.face, wet.rule, stepping.time);
        for (std::size_t i = 0; i < wet.rule.size(); ++i) {
          const Point& point = wet.points[i] = point_at(*wet.face, wet.rule[i].point, stepping.time);
          bends_ = bends_ || point.kind == Kind::limited || point.evaporation;
        }
      }
    }
  }

  bool is_linear_in(Field field) const override {
    return field != pressure || (!bends_ && model().is_always_saturated());
  }

 private:
  enum class Kind { flux, limited, prescribed };

  struct Point {
    Kind kind = Kind::flux;
    /// Prescribed or limiting, with the relative conductivity there.
    double pressure = 0;
    double conductivity = 1;
    double inflow = 0;
    double rain = 0;
    std::optional<Evaporation> evaporation{};
  };

  struct WetFace {
    const SurfaceFace* face;
    std::vector<WeightedPoint> rule;
    std::vector<Point> points{};
    Opening opening{};
  };

  struct WetElement {
    int element;
    std::vector<WetFace> faces;
  };

  Point point_at(const SurfaceFace& face, const Vec3& place, const TimeStep& step) const {
    const WaterSupply supply = conditions_.water(face, place, step);
    const double limit = supply.pore_pressure.value_or(supply.seepage_pressure.value_or(0));
    Point point{supply.pore_pressure      ? Kind::prescribed
                : supply.seepage_pressure ? Kind::limited
                                          : Kind::flux,
                limit, space().material_of(face.element).retention.at(limit).conductivity.value, supply.inflow,
                supply.rain};
    if (!conditions_.affects(face, &Effects::transports)) return point;
    if (const auto weather = conditions_.transport(face, place, step).weather) point.evaporation.emplace(*weather);
    return point;
  }

  bool reaches_outside() const override { return true; }

  void add_rows(const Iterate& iterate, Rows& rows) const override {
    for (const auto& [element, faces] : elements_) {
      const ElementFlow flow(space(), element, iterate.pores);
      for (const WetFace& wet : faces) add_face(wet, flow, iterate.pores, rows);
    }
  }

  void add_face(const WetFace& wet, const ElementFlow& flow, const Pores& pores, Rows& rows) const {
    const Columns columns = Columns::of_element(space(), wet.face->element);
    const int corners = space().dimension() + 1;
    std::array<ByCorner, 4> liquid{};
    std::array<ByCorner, 4> vapour{};
    bool gives_vapour = false;
    for (std::size_t i = 0; i < wet.rule.size(); ++i) {
      const Point& point = wet.points[i];
      const double area = wet.rule[i].weight;
      const Barycentric shapes = flow.frame().coordinates(wet.rule[i].point);
      std::array<Dual<1>, 4> evaporation{};
      for (int corner = 0; point.evaporation && corner < corners; ++corner)
        evaporation[corner] = point.evaporation->rate(model().surroundings.fluid, pores[columns.sites[corner]]);
      ByCorner outflow = -point.inflow - point.rain;
      if (point.kind != Kind::flux) {
        const ByCorner drained = drained_at(*wet.face, point, shapes, flow) - weighted_sum(shapes, evaporation);
        outflow = point.kind == Kind::prescribed ? drained : max(drained, outflow);
      }
      const bool diffuses = point.kind == Kind::prescribed && space().material_of(wet.face->element).has_vapour;
      const ByCorner diffused = diffuses ? diffused_at(*wet.face, point, shapes, flow.frame(), pores) : 0;
      gives_vapour = gives_vapour || diffuses || point.evaporation;
      for (int corner = 0; corner < corners; ++corner) {
        liquid[corner] += shapes[corner] * area * outflow;
        if (gives_vapour)
          vapour[corner] += shapes[corner] * area * (in_slot<4>(corner, evaporation[corner]) + diffused);
        if (rows.exchange() == nullptr || point.rain <= 0) continue;
        Exchange::Nodal& at = rows.exchange()->at[pressure];
        at.rain[columns.sites[corner]] += shapes[corner] * area * point.rain;
        at.inflow_under_rain[columns.sites[corner]] -= shapes[corner] * area * (outflow.value + point.inflow);
      }
    }
    pass_among(columns, liquid, rows, &wet.opening);
    if (!gives_vapour) return;
    for (const Outflow<4>& outflow : outflows_at(columns, vapour)) rows.evaporate(outflow, columns, wet.face);
  }

  /// What leaves where the pressure is at the point's (m/s).
  ByCorner drained_at(const SurfaceFace& face, const Point& point, const Barycentric& shapes,
                      const ElementFlow& flow) const {
    const double mobility = dot(face.normal, space().material_of(face.element).mobility * face.normal);
    const ByCorner penalty = flow_penalty * space().trace_constant(face.element, pressure) * mobility *
                             max(point.conductivity, flow.wettest()) * flow.permeability();
    return flow.flux_along(face.normal) + penalty * (flow.pressure_at(shapes) - point.pressure);
  }

  /// The same for vapour, against that over water at the point's pressure.
  ByCorner diffused_at(const SurfaceFace& face, const Point& point, const Barycentric& shapes,
                       const SimplexFrame& frame, const Pores& pores) const {
    const Diffusion<4> diffusion = element_diffusion(space(), face.element, pores, Diffusing::vapour);
    std::array<Dual<1>, 4> excess{};
    for (int corner = 0; corner <= space().dimension(); ++corner) {
      const Pore& pore = pores[space().nodes(pressure).of(face.element)[corner]];
      const Dual<1> humidity = pore_humidity(model().surroundings.fluid, pore.gas.pressure - point.pressure,
                                             pore.temperature, pore.concentration);
      excess[corner] = pore.vapour - vapour_content(humidity, pore.temperature);
    }
    return diffusion.flux_along(face.normal, frame, space().dimension() + 1) +
           diffusion_penalty * space().trace_constant(face.element, pressure) * diffusion.greatest *
               weighted_sum(shapes, excess);
  }

  StageConditions conditions_;
  std::vector<WetElement> elements_;
  bool bends_ = false;
};

}  // namespace

double highest_level(const Space& space, int stage, const TimeStep& step) {
  double level = -HUGE_VAL;
  if (space.model().has_strength())
    space.ranks().together([&] { level = StageConditions(space, stage).highest_level(step); });
  return level;
}

TermPointer surface_water(const Space& space, const StageConditions& conditions) {
  return std::make_unique<SurfaceWater>(space, conditions);
}

}  // namespace talus
