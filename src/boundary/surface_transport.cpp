#include "boundary/evaporation.hpp"
#include "boundary/operators.hpp"
#include "physics/diffusion.hpp"

namespace talus {
namespace {

/// Times the cell's Peclet number, up to 1, this adds to diffusion_penalty. The edges of a cut cell carry a little more
/// or less than crosses its face, and the level there would be off by that over the penalty.
constexpr double advection_penalty = 100;

/// The conditions on heat, solute and gas, but for what water carries. Prescribed values are held by Nitsche's method.
class SurfaceTransport : public PoreTerm {
 public:
  SurfaceTransport(const Space& space, StageConditions conditions)
      : PoreTerm(space), conditions_(std::move(conditions)) {
    for (const SurfaceFace& face : space.cover().surface) {
      if (!conditions_.affects(face, &BoundaryCondition::Effects::transports)) continue;
      const SimplexFrame frame(space.cover().simplex_of(face.element));
      ActiveFace active{&face, frame};
      for (const WeightedPoint& at : space.rule_of(face, 2)) active.points.push_back({at, frame.coordinates(at.point)});
      if (!active.points.empty()) faces_.push_back(std::move(active));
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& /*forcing*/) override {
    for (ActiveFace& active : faces_) {
      for (Point& point : active.points) {
        point.supply = conditions_.transport(*active.face, point.at.point, stepping.time);
        point.evaporation.reset();
        if (!point.supply.weather) continue;
        const Evaporation& air = point.evaporation.emplace(*point.supply.weather);
        point.supply.heat_inflow += air.heat_inflow();
        point.supply.film += air.film();
      }
    }
  }

 private:
  struct Point {
    WeightedPoint at;
    Barycentric shapes;
    TransportSupply supply{};
    std::optional<Evaporation> evaporation{};
  };

  struct ActiveFace {
    const SurfaceFace* face;
    SimplexFrame frame;
    std::vector<Point> points{};

    bool prescribes(std::optional<double> TransportSupply::*value) const {
      return std::ranges::any_of(points, [value](const Point& point) { return (point.supply.*value).has_value(); });
    }
  };

  bool reaches_outside() const override { return true; }

  void add_rows(const Iterate& iterate, Rows& rows) const override {
    for (const ActiveFace& active : faces_) {
      const bool is_porous = space().material_of(active.face->element).has_pore_water;
      if (rows.has(Substance::heat)) add_heat(active, iterate.pores, rows);
      if (is_porous && rows.has(Substance::solute) && active.prescribes(&TransportSupply::concentration))
        add_solute(active, iterate.pores, rows);
      if (is_porous && rows.has(Substance::gas) && active.prescribes(&TransportSupply::gas_pressure))
        add_gas(active, iterate.pores, rows);
    }
  }

  /// `outflow_at` gives what leaves at a point, per area, as a corner sees it.
  template <class OutflowAt>
  void emit(Substance substance, const ActiveFace& active, Rows& rows, const OutflowAt& outflow_at) const {
    const Columns columns = Columns::of_element(space(), active.face->element);
    std::array<ByCorner, 4> rates{};
    for (const Point& point : active.points) {
      for (int corner = 0; corner <= space().dimension(); ++corner)
        rates[corner] += point.at.weight * point.shapes[corner] * outflow_at(point, corner);
    }
    for (const auto& [site, slot, rate] : outflows_at(columns, rates))
      rows.emit(substance, site, rate, columns, active.face);
  }

  /// Heat or solute at a face. To give the surface its level, a node beyond it has to overshoot, and water would carry
  /// that in. So as the cell's Peclet number passes 1, each corner comes to answer for its own level.
  struct Skin {
    Diffusion<4> diffusion;
    ByCorner lumped;
    ByCorner flux;
    ByCorner penalty;

    ByCorner level(const Point& point, int corner) const {
      return (1 - lumped) * weighted_sum(point.shapes, diffusion.levels) +
             lumped * in_slot<4>(corner, diffusion.levels[corner]);
    }
    ByCorner held_at(double prescribed, const Point& point, int corner) const {
      return flux + penalty * (level(point, corner) - prescribed);
    }
  };

  Skin skin_of(const ActiveFace& active, Diffusing what, const Pores& pores, const Rows& rows) const {
    const SurfaceFace& face = *active.face;
    const auto flow = model().flow ? std::make_optional<ElementFlow>(space(), face.element, pores) : std::nullopt;
    const Diffusion<4> diffusion = element_diffusion(space(), face.element, pores, what, flow ? &*flow : nullptr);
    ByCorner carried;
    if (flow) {
      double steepest = 0;
      for (const Vec3& gradient : active.frame.gradients())
        steepest = std::max(steepest, std::abs(dot(gradient, face.normal)));
      carried = rows.carried(balance_of(what)) / steepest * flow->flux_along(face.normal);
      carried = max(carried, -carried);
    }
    const ByCorner lumped = carried.value <= diffusion.greatest.value       ? 0
                            : carried.value >= 2 * diffusion.greatest.value ? 1
                                                                            : carried / diffusion.greatest - 1;
    const ByCorner penalty =
        diffusion_penalty * diffusion.greatest + advection_penalty * -max(-carried, -diffusion.greatest);
    return {diffusion, lumped, (1 - lumped) * diffusion.flux_along(face.normal, active.frame, space().dimension() + 1),
            space().trace_constant(face.element, Field::pressure) * penalty};
  }

  void add_heat(const ActiveFace& active, const Pores& pores, Rows& rows) const {
    const int element = active.face->element;
    const Skin skin = skin_of(active, Diffusing::heat, pores, rows);
    // With flow, the latent heat leaves with the water.
    const bool has_latent_heat = !model().flow && space().material_of(element).has_pore_water;
    emit(Substance::heat, active, rows, [&](const Point& point, int corner) {
      if (point.supply.temperature) return skin.held_at(*point.supply.temperature, point, corner);
      const ByCorner outflow = point.supply.film * skin.level(point, corner) - point.supply.heat_inflow;
      if (!has_latent_heat || !point.evaporation) return outflow;
      const Pore& pore = pores[space().nodes(Field::pressure).of(element)[corner]];
      return outflow + latent_heat * in_slot<4>(corner, point.evaporation->rate(model().surroundings.fluid, pore));
    });
  }

  void add_solute(const ActiveFace& active, const Pores& pores, Rows& rows) const {
    const Skin skin = skin_of(active, Diffusing::solute, pores, rows);
    emit(Substance::solute, active, rows, [&](const Point& point, int corner) {
      return point.supply.concentration ? skin.held_at(*point.supply.concentration, point, corner) : 0;
    });
  }

  /// The penalty is that of ground as dry as the prescribed pressure would make it, so gas can enter saturated ground.
  /// Nitsche's method extrapolates, and could draw gas from a node that has none; so it has only the share that the
  /// poorest corner conducts, and for the rest each corner answers for its own pressure.
  void add_gas(const ActiveFace& active, const Pores& pores, Rows& rows) const {
    const SurfaceFace& face = *active.face;
    const Material& material = space().material_of(face.element);
    const auto nodes = space().nodes(Field::pressure).of(face.element);
    const ElementFlow flow(space(), face.element, pores, Substance::gas);
    const ByCorner reach = flow_penalty * space().trace_constant(face.element, Field::pressure) *
                           dot(face.normal, material.mobility * face.normal) * flow.permeability();
    emit(Substance::gas, active, rows, [&](const Point& point, int own) -> ByCorner {
      if (!point.supply.gas_pressure) return 0;
      const double prescribed = *point.supply.gas_pressure;
      ByCorner least = HUGE_VAL;
      ByCorner most;
      for (int corner = 0; corner <= space().dimension(); ++corner) {
        Pore pore = pores[nodes[corner]];
        const Dual<1> conducted = pore.gas.mobility * amount_per_volume(model(), Substance::gas, pore.gas.density);
        if (conducted.value < least.value) least = in_slot<4>(corner, conducted);
        pore.gas.pressure = prescribed;
        const Dual<1> offered = mobility_in(model(), material, Substance::gas, pore) *
                                model().pore_gas.density(prescribed, pore.temperature);
        most = max(most, in_slot<4>(corner, max(conducted, offered)));
      }
      return least / most * flow.flux_along(face.normal) +
             reach * (least * (flow.pressure_at(point.shapes) - prescribed) +
                      (most - least) * (in_slot<4>(own, pores[nodes[own]].gas.pressure) - prescribed));
    });
  }

  StageConditions conditions_;
  std::vector<ActiveFace> faces_;
};

}  // namespace

TermPointer surface_transport(const Space& space, const StageConditions& conditions) {
  return std::make_unique<SurfaceTransport>(space, conditions);
}

}  // namespace talus
