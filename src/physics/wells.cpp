#include "physics/wells.hpp"

#include "space/fracture_locator.hpp"

namespace talus {
namespace {

constexpr Field fracture_pressure = Field::fracture_pressure;

/// By fracture, where a well passes through its sheets or touches them.
std::map<int, std::vector<Vec3>> crossings(const Case& model, const std::vector<Vec3>& course) {
  const double tolerance = 4 * model.tolerance();
  std::map<int, std::vector<Vec3>> found;
  for (int sheet = 0; sheet < std::ssize(model.sheets); ++sheet) {
    const Facet& facet = model.sheets[sheet].facet;
    const Plane plane = plane_of(facet);
    for (std::size_t i = 1; i < course.size(); ++i) {
      const double before = plane.height(course[i - 1]);
      const double after = plane.height(course[i]);
      if (before == after) continue;
      const Vec3 point = course[i - 1] + std::clamp(before / (before - after), 0.0, 1.0) * (course[i] - course[i - 1]);
      if (distance(facet, point) > tolerance) continue;
      std::vector<Vec3>& own = found[model.part_of(sheet).fracture];
      if (std::ranges::none_of(own, [&](const Vec3& other) { return norm(other - point) <= 4 * tolerance; }))
        own.push_back(point);
    }
  }
  return found;
}

/// A rank's openings of a well. The water in the well stands still: it has one head.
class Openings {
 public:
  Openings(const Space& space, const Source& source)
      : space_(space), source_(source), points_(source_points(space, source)) {}

  const Source& source() const { return source_; }
  const std::vector<SourcePoint>& points() const { return points_; }

  template <class Take>
  void for_each_node(const SourcePoint& point, const Take& take) const {
    const Barycentric shapes = space_.fractures().frame_of(point.element).coordinates(point.at.point);
    for (int corner = 0; corner <= space_.dimension(); ++corner)
      take(space_.nodes(fracture_pressure).of(point.element)[corner], shapes[corner]);
  }

  /// The fracture's pressure there, as it would be at the height of the well's first point.
  double level_at(const SourcePoint& point, const NodalValues& pressures) const {
    const Surroundings& around = space_.model().surroundings;
    double level = source_.well.empty() ? 0 : around.hydrostatic(0, source_.well[0] - space_.position(point.at.point));
    for_each_node(point, [&](int node, double shape) { level += shape * pressures[node]; });
    return level;
  }

  /// Collective.
  double mean_level(const NodalValues& pressures) const {
    double sum = 0;
    for (const SourcePoint& point : points_) sum += point.at.weight * level_at(point, pressures);
    return space_.ranks().sum(sum);
  }

  /// Of each opening in the well's water, at equal pressures. Collective.
  double share() const { return space_.ranks().max(points_.empty() ? 0 : points_[0].at.weight); }

 private:
  const Space& space_;
  const Source& source_;
  std::vector<SourcePoint> points_;
};

/// The well's own pressure is eliminated: each opening takes an equal share, and more by as much as its pressure lies
/// below the mean. That mean makes the residual collective.
class Wells : public Term {
 public:
  Wells(const Space& space, int stage) : space_(space) {
    for (const Source& source : space.model().sources) {
      if (!source.in_stage[stage] || source.well.empty()) continue;
      Openings openings(space, source);
      const double share = openings.share();
      wells_.push_back({std::move(openings), share});
    }
  }

  void begin_step(const Stepping& stepping, const State& /*before*/, Forcing& forcing) override {
    for (Well& well : wells_) {
      const Source& source = well.openings.source();
      well.rate = source.water.value().rate(source.well[0], stepping.time);
      for (const SourcePoint& point : well.openings.points()) {
        well.openings.for_each_node(point, [&](int node, double shape) {
          forcing.supply[fracture_pressure][node] += shape * well.share * well.rate;
        });
      }
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[fracture_pressure]) return;
    const NodalValues& pressures = iterate.unknowns[fracture_pressure];
    for (const Well& well : wells_) {
      const double mean = well.openings.mean_level(pressures);
      for (const SourcePoint& point : well.openings.points()) {
        const double outflow =
            (well.openings.level_at(point, pressures) - mean) / well.openings.source().entry_resistance;
        well.openings.for_each_node(
            point, [&](int node, double shape) { residual.loss[fracture_pressure][node] += shape * outflow; });
      }
    }
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[fracture_pressure]) return;
    NodeMatrix& block = tangent.block(fracture_pressure, fracture_pressure);
    for (const Well& well : wells_) {
      const double conductance = 1 / well.openings.source().entry_resistance;
      Tangent::Link mean{-conductance * well.share, {}, fracture_pressure};
      for (const SourcePoint& point : well.openings.points()) {
        well.openings.for_each_node(point, [&](int row, double of_row) {
          mean.weights.emplace_back(row, of_row);
          well.openings.for_each_node(point, [&](int column, double of_column) {
            const double entry = conductance * of_row * of_column;
            block.add(row, column, &entry);
          });
        });
      }
      tangent.add_link(std::move(mean));
    }
  }

  void add_exchange(const Iterate& /*iterate*/, Exchange& exchange) const override {
    if (!space_.ranks().is_root()) return;
    for (const Well& well : wells_) exchange.supply(Substance::water, well.rate);
  }

 private:
  struct Well {
    Openings openings;
    double share;
    double rate = 0;
  };

  const Space& space_;
  std::vector<Well> wells_;
};

}  // namespace

std::vector<SourcePoint> perforations(const Space& space, const Source& well) {
  std::vector<SourcePoint> points;
  for (const auto& [fracture, positions] : crossings(space.model(), well.well)) {
    const std::vector<FracturePlace> places = locate_on_fracture(space, fracture, positions);
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (places[i].crack >= 0 &&
          norm(space.position(places[i].point) - positions[i]) <= 4 * space.painting().clearance())
        points.push_back({places[i].crack, {places[i].point, 1}});
    }
  }
  const double count = space.ranks().sum(static_cast<double>(points.size()));
  if (count == 0)
    throw SharedError(InputError(well.place, "the well crosses no fracture in the ground", "Check its coordinates"));
  for (SourcePoint& point : points) point.at.weight = 1 / count;
  return points;
}

TermPointer wells(const Space& space, int stage) { return std::make_unique<Wells>(space, stage); }

double well_pressure(const Space& space, const State& state, const Source& source) {
  const Openings openings(space, source);
  const double mean = openings.mean_level(state.unknowns[fracture_pressure]);
  if (source.well.empty()) return mean;
  return mean + source.entry_resistance * openings.share() *
                    source.water.value().at(source.well[0], TimeStep::instant(state.time));
}

}  // namespace talus
