#include "boundary/operators.hpp"

#include "physics/element_flow.hpp"

namespace talus {
namespace {

constexpr Field pressure = Field::pressure;

/// One law for all conditions on water, solved within Newton's method. Where the pressure is prescribed,
///   outflow = Darcy flux + penalty * (pressure - prescribed pressure).
/// Under rain and on a seepage face, the outflow is the greater of that and minus the supply: either the ground takes
/// all that comes, or its pressure stands at the limit.
class SurfaceWater : public Term {
 public:
  SurfaceWater(const Space& space, StageConditions conditions) : space_(space), conditions_(std::move(conditions)) {
    for (const SurfaceFace& face : space.cover().surface) {
      if (!space.material_of(face.element).has_pore_water ||
          !conditions_.affects(face, &BoundaryCondition::Effects::wets))
        continue;
      if (elements_.empty() || elements_.back().element != face.element) elements_.push_back({face.element, {}});
      for (const WeightedPoint& at : space.rule_of(face, 2)) elements_.back().points.push_back({&face, at});
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& /*forcing*/) override {
    may_seep_ = false;
    for (auto& [element, points] : elements_) {
      const Retention& retention = space_.material_of(element).retention;
      for (Point& point : points) {
        const WaterSupply supply = conditions_.water(*point.face, point.at.point, stepping.time);
        point.kind = supply.pore_pressure ? Kind::prescribed : supply.seepage_pressure ? Kind::limited : Kind::flux;
        point.pressure = supply.pore_pressure.value_or(supply.seepage_pressure.value_or(0));
        point.conductivity = retention.at(point.pressure).conductivity.value;
        point.inflow = supply.inflow;
        point.rain = supply.rain;
        may_seep_ = may_seep_ || point.kind == Kind::limited;
      }
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[pressure]) return;
    for (const WetElement& wet : elements_)
      add_values<4>(space_.nodes(pressure).of(wet.element), outflows(wet, iterate), residual.loss[pressure]);
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[pressure]) return;
    NodeMatrix& block = tangent.block(pressure, pressure);
    for (const WetElement& wet : elements_)
      add_slopes<4>(space_.nodes(pressure).of(wet.element), outflows(wet, iterate), block);
  }

  bool is_linear_in(Field field) const override {
    return field != pressure || (!may_seep_ && space_.model().is_always_saturated());
  }

  void add_exchange(const Iterate& iterate, Exchange& exchange) const override {
    for (const WetElement& wet : elements_) {
      const auto nodes = space_.nodes(pressure).of(wet.element);
      for_each_outflow(wet, iterate, [&](const Point& point, const Barycentric& shapes, const ByCorner& outflow) {
        credit(*point.face, -outflow.value, exchange.inflow);
        for (std::size_t corner = 0; corner < nodes.size(); ++corner) {
          exchange.at[pressure].inflow[nodes[corner]] -= shapes[corner] * outflow.value;
          if (point.rain <= 0) continue;
          exchange.at[pressure].rain[nodes[corner]] += shapes[corner] * point.at.weight * point.rain;
          exchange.at[pressure].inflow_under_rain[nodes[corner]] -=
              shapes[corner] * (outflow.value + point.at.weight * point.inflow);
        }
      });
    }
  }

 private:
  enum class Kind { flux, limited, prescribed };

  struct Point {
    const SurfaceFace* face;
    WeightedPoint at;
    Kind kind = Kind::flux;
    /// Prescribed or limiting, with the relative conductivity there.
    double pressure = 0;
    double conductivity = 1;
    double inflow = 0;
    double rain = 0;
  };

  struct WetElement {
    int element;
    std::vector<Point> points;
  };

  /// Calls `take` with each point, its shape functions, and the water that leaves there (m3/s).
  template <class Take>
  void for_each_outflow(const WetElement& wet, const Iterate& iterate, const Take& take) const {
    const ElementFlow flow(space_, wet.element, iterate.unknowns[pressure], iterate.wetness);
    const Tensor& mobility = space_.material_of(wet.element).mobility;
    const double reach = flow_penalty * space_.trace_constant(wet.element, pressure);
    for (const Point& point : wet.points) {
      const Barycentric shapes = flow.frame().coordinates(point.at.point);
      ByCorner outflow = -point.inflow - point.rain;
      if (point.kind != Kind::flux) {
        const Vec3& normal = point.face->normal;
        const ByCorner penalty = reach * dot(normal, mobility * normal) * max(point.conductivity, flow.wettest());
        const ByCorner drained = flow.flux_along(normal) + penalty * (flow.pressure_at(shapes) - point.pressure);
        outflow = point.kind == Kind::prescribed ? drained : max(drained, outflow);
      }
      take(point, shapes, point.at.weight * outflow);
    }
  }

  std::array<ByCorner, 4> outflows(const WetElement& wet, const Iterate& iterate) const {
    std::array<ByCorner, 4> outflows{};
    for_each_outflow(wet, iterate, [&](const Point& /*point*/, const Barycentric& shapes, const ByCorner& outflow) {
      for (int corner = 0; corner < 4; ++corner) outflows[corner] += shapes[corner] * outflow;
    });
    return outflows;
  }

  const Space& space_;
  StageConditions conditions_;
  std::vector<WetElement> elements_;
  bool may_seep_ = false;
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
