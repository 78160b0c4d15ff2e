#include "physics/source_points.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr Field fracture_pressure = Field::fracture_pressure;

/// Without flow, a filled fracture simply has its pressure. With flow, a strong leak holds it there and tells how much
/// water that takes.
class FractureSources : public Term {
 public:
  FractureSources(const Space& space, int stage) : space_(space) {
    const Case& model = space.model();
    if (!model.flow) initial_ = initial_fracture_pressure(space);
    for (const Source& source : model.sources) {
      if (!source.in_stage[stage] || source.fracture < 0) continue;
      if (source.at) {
        for (const SourcePoint& point : source_points(space, source)) wells_.emplace_back(&source, point);
        continue;
      }
      for (int node = 0; node < space.nodes(fracture_pressure).local(); ++node) {
        const int sheet = space.cover().cracks[space.nodes(fracture_pressure).element_at(node)].sheet;
        if (model.part_of(sheet).fracture == source.fracture) fills_[node].source = &source;
      }
    }
  }

  void begin_step(const Stepping& stepping, const State& before, Forcing& forcing) override {
    forcing.standing_pressure = initial_;
    for (auto& [node, fill] : fills_) {
      const Value& value = fill.source->pore_pressure.value();
      fill.pressure =
          fracture_pressure_at(space_, node, [&](const Vec3& position) { return value.at(position, stepping.time); });
      if (!space_.model().flow) forcing.standing_pressure[node] = fill.pressure;
    }
    if (!space_.model().flow) return;
    if (!fills_.empty()) leaks_ = fracture_leaks(space_, before);
    rates_.clear();
    for (const auto& [source, point] : wells_) {
      const double rate =
          rates_.emplace_back(source->water.value().rate(space_.position(point.at.point), stepping.time));
      const Barycentric shapes = space_.fractures().frame_of(point.element).coordinates(point.at.point);
      for (int corner = 0; corner <= space_.dimension(); ++corner)
        forcing.supply[fracture_pressure][space_.nodes(fracture_pressure).of(point.element)[corner]] +=
            shapes[corner] * rate;
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[fracture_pressure]) return;
    for (const auto& [node, fill] : fills_) residual.loss[fracture_pressure][node] += leakage(node, iterate);
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[fracture_pressure]) return;
    for (const auto& [node, fill] : fills_)
      tangent.block(fracture_pressure, fracture_pressure).add(node, node, &leaks_[node]);
  }

  void add_exchange(const Iterate& iterate, Exchange& exchange) const override {
    if (!space_.model().flow) return;
    for (const double rate : rates_) (rate > 0 ? exchange.supplied : exchange.drawn) += std::abs(rate);
    for (const auto& [node, fill] : fills_) exchange.at[fracture_pressure].inflow[node] -= leakage(node, iterate);
  }

 private:
  struct Fill {
    const Source* source = nullptr;
    double pressure = 0;
  };

  double leakage(int node, const Iterate& iterate) const {
    return leaks_[node] * (iterate.unknowns[fracture_pressure][node] - fills_.at(node).pressure);
  }

  const Space& space_;
  NodalValues initial_;
  /// By local node.
  std::map<int, Fill> fills_;
  NodalValues leaks_;
  std::vector<std::pair<const Source*, SourcePoint>> wells_;
  std::vector<double> rates_;
};

}  // namespace

TermPointer fracture_sources(const Space& space, int stage) { return std::make_unique<FractureSources>(space, stage); }

}  // namespace talus
