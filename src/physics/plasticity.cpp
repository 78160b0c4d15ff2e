#include <deque>
#include <numeric>

#include "material/principal_axes.hpp"
#include "physics/terms.hpp"
#include "physics/yielding_ground.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
/// Of the elastic stiffness, in a preconditioner's stand-in for the tangent.
constexpr double least_stiffness = 0.01;

using Moduli = std::array<std::optional<MandelMatrix>, 4>;

/// The elastic stiffness's power of 1/2 or -1/2, times a tensor.
Mandel times_root(const Elasticity& law, double power, const Mandel& tensor) {
  const Mandel mean = trace(tensor) / 3 * Mandel::identity();
  return std::pow(3 * law.bulk(), power) * mean + std::pow(2 * law.shear, power) * (tensor - mean);
}

/// Makes the derivative of stress with respect to the trial stress one whose tangent is symmetric and definite.
MandelMatrix definite_slopes(const Elasticity& law, const MandelMatrix& slopes) {
  MandelMatrix scaled;
  for (int i = 0; i < 6; ++i) scaled.columns[i] = times_root(law, -0.5, slopes * times_root(law, 0.5, Mandel::unit(i)));
  const MandelMatrix definite = definite_part(scaled, least_stiffness);
  for (int i = 0; i < 6; ++i)
    scaled.columns[i] = times_root(law, 0.5, definite * times_root(law, -0.5, Mandel::unit(i)));
  return scaled;
}

/// The skeleton's matrices are those of dry, elastic ground. This term takes the relaxation at the stress points off.
class Plasticity : public Term, public YieldingGround {
 public:
  explicit Plasticity(const Space& space)
      : space_(space),
        count_(space.dimension() + 1),
        is_sheet_(space.model().idealisation == Idealisation::plane_stress),
        feels_pores_(
            std::ranges::any_of(all_substances, [this](Substance substance) { return any_follows(substance); })) {}

  void begin_step(const Stepping& /*stepping*/, const State& /*before*/, Forcing& /*forcing*/) override {
    has_begun_ = false;
  }

  void prepare(const Iterate& iterate) override {
    if (!has_begun_) begin(iterate);
    const Yielding& yielding = iterate.yielding;
    const std::array settings{yielding.load_share, yielding.strength_divisor.value_or(0), yielding.viscosity};
    const bool pores_stay = !feels_pores_ || iterate.unknowns.items == felt_.items;
    if (settings == settings_ && iterate.unknowns[displacement] == displacement_ && pores_stay) return;
    if (feels_pores_) felt_ = iterate.unknowns;
    settings_ = settings;
    displacement_ = iterate.unknowns[displacement];
    for (Part& part : parts_) {
      const PointTensors strained = strained_by(part, displacement_, iterate);
      for (int index = 0; index < count_; ++index) {
        Point& point = part.points[index];
        point.loading.strained = strained[index] - (1 - yielding.load_share) * point.jump;
        point.loading.viscosity = yielding.viscosity;
        if (feels_pores_) leach(part, at_point(part, point, iterate.pores, &Pore::concentration), point.loading);
        if (yielding.strength_divisor) {
          const bool is_spared = yielding.keeps_strength != nullptr && (*yielding.keeps_strength)[part.element];
          point.loading.weakening.divisor = is_spared ? 1 : *yielding.strength_divisor;
          point.loading.weakening.hardening_ends = iterate.before.points[part.element * count_ + index].plastic_strain;
        }
        point.now = respond(space_.material_of(part.element), point.settled, point.loading);
      }
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[displacement]) return;
    for (const Part& part : parts_) {
      PointTensors stresses;
      for (int index = 0; index < count_; ++index)
        stresses[index] = -part.points[index].weight * part.points[index].now.relaxation;
      part.map->add_forces(part.nodes, stresses, residual.loss[displacement]);
    }
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[displacement]) return;
    NodeMatrix& block = tangent.block(displacement, displacement);
    for (const Part& part : parts_) {
      const Moduli moduli = changes_of_stiffness(part, iterate.yielding.damping, false);
      // A tied element joins nodes that the elastic stiffness does not; their places are kept from the start.
      if (has_any(moduli) || part.is_tied) part.map->add_stiffness(part.nodes, moduli, block);
    }
    tangent.add_stiffness_estimate([this](NodeMatrix& stiffness, std::vector<int>& is_irregular) {
      for (const Part& part : parts_) {
        const Moduli moduli = changes_of_stiffness(part, 0, true);
        if (!has_any(moduli)) continue;
        part.map->add_stiffness(part.nodes, moduli, stiffness);
        is_irregular[part.element] = 1;
      }
    });
  }

  void add_slopes(const Iterate& iterate, Tangent& tangent) const override {
    const Substance varied = iterate.pores.varied();
    if (!iterate.solves[displacement] || !any_follows(varied)) return;
    NodeMatrix& block = tangent.block(displacement, field_of(varied));
    const auto quantity = varied == Substance::solute ? &Pore::concentration : &Pore::expansion;
    for (const Part& part : parts_) {
      if (!follows(space_.material_of(part.element), varied)) continue;
      PointTensors slopes;
      for (int index = 0; index < count_; ++index) {
        const Point& point = part.points[index];
        slopes[index] = varied == Substance::solute ? relaxation_per_concentration(part, point, iterate.pores)
                                                    : relaxation_per_expansion(part, point);
      }
      for (int corner = 0; corner < count_; ++corner) {
        const int node = space_.nodes(Field::pressure).of(part.element)[corner];
        PointTensors stresses;
        for (int index = 0; index < count_; ++index) {
          const Point& point = part.points[index];
          stresses[index] =
              -point.weight * point.shapes[corner] * (iterate.pores[node].*quantity).slope[0] * slopes[index];
        }
        part.map->add_column(part.nodes, stresses, node, block);
      }
    }
  }

  bool is_linear_in(Field field) const override { return field != displacement; }

  const YieldingGround* yielding_ground() const override { return this; }

  Mandel mean_stress(int element) const override {
    Mandel mean;
    for (const Point& point : part_of(element).points) mean += 1.0 / count_ * point.now.stress;
    return mean;
  }

  std::array<Mandel, 4> stress_slopes(int element, const Pores& pores) const override {
    std::array<Mandel, 4> slopes{};
    const Part& part = part_of(element);
    const bool leaches = pores.varied() == Substance::solute;
    if (!follows(space_.material_of(element), pores.varied())) return slopes;
    for (const Point& point : part.points) {
      const Mandel relief = leaches ? relaxation_per_concentration(part, point, pores)
                                    : relaxation_per_expansion(part, point) + relief_by_expansion(part);
      for (int corner = 0; corner < count_; ++corner) {
        const Pore& pore = pores[space_.nodes(Field::pressure).of(element)[corner]];
        slopes[corner] +=
            -point.shapes[corner] / count_ * (leaches ? pore.concentration : pore.expansion).slope[0] * relief;
      }
    }
    return slopes;
  }

  void visit_slopes(int element, const Mandel& weights, const NodeSlope& visit) const override {
    const Part& part = part_of(element);
    const Moduli changes = changes_of_stiffness(part, 0, false);
    PointTensors per_strain;
    for (int index = 0; index < count_; ++index) {
      for (int i = 0; i < 6; ++i) {
        Mandel column = stress_for(part, Mandel::unit(i));
        if (changes[index]) column += 1 / part.points[index].weight * changes[index]->columns[i];
        per_strain[index][i] = dot(weights, column) / count_;
      }
    }
    const int dimension = count_ - 1;
    std::vector<int> slots(part.nodes.size());
    std::iota(slots.begin(), slots.end(), 0);
    NodalValues slopes(slots.size() * dimension);
    part.map->add_forces(slots, per_strain, slopes);
    for (const int slot : slots) {
      Vec3 slope;
      for (int axis = 0; axis < dimension; ++axis) slope[axis] = slopes[slot * dimension + axis];
      visit(part.nodes[slot], slope);
    }
  }

  void add_plastic_flow(const Iterate& /*iterate*/, PlasticFlow& flow) const override {
    for (const Part& part : parts_) {
      const Elasticity& law = space_.material_of(part.element).elasticity;
      PointTensors slopes;
      for (int index = 0; index < count_; ++index) {
        const Point& point = part.points[index];
        const double energy = point.weight * law.twice_energy(point.now.stress);
        flow.whole_energy += energy;
        if (!point.flows()) continue;
        const Mandel relief = point.now.plastic - point.settled.plastic;
        flow.relief += point.weight * norm(relief);
        flow.stress += point.weight * (norm(point.settled.stress) + norm(point.now.stress));
        flow.energy += energy;
        slopes[index] = point.weight * norm(relief) / law.twice_energy(relief) * relief;
      }
      if (!flow.gradient.empty()) part.map->add_forces(part.nodes, slopes, flow.gradient);
    }
  }

  void settle() override {
    for (Part& part : parts_) {
      for (Point& point : part.points) point.settled = point.now;
    }
    displacement_.clear();
  }

  void commit(const Iterate& /*iterate*/, State& after) const override {
    for (const Part& part : parts_) {
      for (int index = 0; index < count_; ++index) {
        StressPoint& kept = after.points[part.element * count_ + index] = part.points[index].now;
        kept.approach = space_.material_of(part.element)
                            .strength.approach(kept.stress, kept.plastic_strain, part.points[index].loading.weakening);
      }
    }
    space_.cover().element_halo.update(after.points, count_);
  }

 private:
  struct Point {
    double weight = 0;
    double elevation = 0;
    Barycentric shapes{};
    PointLoading loading{};
    /// What the step's prescribed displacements and known expansion do to `loading.strained` before the ground has
    /// moved.
    Mandel jump{};
    StressPoint settled{};
    StressPoint now{};

    bool flows() const { return now.plastic.parts != settled.plastic.parts; }
  };

  /// An inelastic element.
  struct Part {
    int element;
    Elasticity elasticity;
    const StrainMap* map;
    bool is_tied;
    std::span<const int> nodes;
    std::vector<Point> points{};
  };

  const Part& part_of(int element) const { return *std::ranges::lower_bound(parts_, element, {}, &Part::element); }

  static bool has_any(const Moduli& moduli) {
    return std::ranges::any_of(moduli, [](const auto& modulus) { return modulus.has_value(); });
  }

  static bool follows(const Material& material, Substance substance) {
    if (substance == Substance::solute) return material.leaching.exists();
    return material.is_inelastic() &&
           (substance == Substance::heat ? material.thermal.expansion : material.swelling) != 0;
  }

  bool any_follows(Substance substance) const {
    return std::ranges::any_of(space_.model().materials,
                               [substance](const Material& material) { return follows(material, substance); });
  }

  double at_point(const Part& part, const Point& point, const Pores& pores, Dual<1> Pore::*quantity) const {
    const auto nodes = space_.nodes(Field::pressure).of(part.element);
    double sum = 0;
    for (int corner = 0; corner < count_; ++corner)
      sum += point.shapes[corner] * (pores[nodes[corner]].*quantity).value;
    return sum;
  }

  void leach(const Part& part, double concentration, PointLoading& loading) const {
    const Leaching& leaching = space_.material_of(part.element).leaching;
    loading.weakening.stiffness = leaching.stiffness_at(concentration);
    loading.weakening.cohesion = leaching.strength_at(concentration);
  }

  /// The stress that a unit of Pore::expansion takes from the elastic skeleton.
  Mandel relief_by_expansion(const Part& part) const {
    if (!is_sheet_) return Mandel::identity();
    const Elasticity& law = space_.material_of(part.element).elasticity;
    return 2 * law.shear / law.oedometric() * (Mandel::unit(0) + Mandel::unit(1));
  }

  Mandel relaxation_per_expansion(const Part& part, const Point& point) const {
    const Material& material = space_.material_of(part.element);
    const Mandel relief = relief_by_expansion(part);
    std::optional<MandelMatrix> slopes;
    if (point.flows()) respond(material, point.settled, point.loading, &slopes);
    return material.stiffness_share(point.loading.weakening) * (slopes ? *slopes * relief : relief) - relief;
  }

  /// By a difference, which serves every law of strength.
  Mandel relaxation_per_concentration(const Part& part, const Point& point, const Pores& pores) const {
    const Material& material = space_.material_of(part.element);
    const double nudge = 1e-7 * material.leaching.span();
    PointLoading nudged = point.loading;
    leach(part, at_point(part, point, pores, &Pore::concentration) + nudge, nudged);
    return 1 / nudge * (respond(material, point.settled, nudged).relaxation - point.now.relaxation);
  }

  void find_parts(const SkeletonMatrices& matrices) {
    const Cover& cover = space_.cover();
    std::map<std::uint64_t, const StrainMap*> by_shape;
    for (int element = 0; element < cover.owned_elements; ++element) {
      if (!is_inelastic(space_, element)) continue;
      const Skeleton skeleton(space_, element);
      const auto tied = matrices.tied_strains.find(element);
      if (tied != matrices.tied_strains.end()) {
        parts_.push_back({element, skeleton.elasticity(), &tied->second, true, tied->second.nodes()});
      } else {
        const bool is_copy = cover.elements[element].is_whole() && !space_.model().is_axisymmetric();
        const std::uint64_t shape = is_copy ? cover.cell_of(element).shape : 0;
        if (shape == 0 || !by_shape.contains(shape)) by_shape[shape] = &maps_.emplace_back(space_, skeleton);
        parts_.push_back(
            {element, skeleton.elasticity(), by_shape[shape], false, space_.nodes(displacement).of(element)});
      }
      const StressPoints points(space_, element);
      for (const auto& [point, weight] : points.rule()) {
        parts_.back().points.push_back({weight,
                                        space_.position(point)[count_ - 2],
                                        skeleton.shapes_at(point).linear,
                                        {Mandel::of(skeleton.initial_stress(point)), {}, {}, is_sheet_}});
      }
    }
  }

  void begin(const Iterate& iterate) {
    space_.ranks().together([&] {
      if (parts_.empty()) find_parts(iterate.skeleton);
    });
    for (Part& part : parts_) {
      const PointTensors strained = strained_by(part, iterate.before.unknowns[displacement], iterate);
      for (int index = 0; index < count_; ++index) {
        Point& point = part.points[index];
        point.settled = iterate.before.points[part.element * count_ + index];
        point.jump = point.loading.initial_stress + strained[index] - point.settled.stress - point.settled.relaxation;
        point.loading.weakening = {.is_wet = point.elevation < iterate.forcing.highest_level};
      }
    }
    displacement_.clear();
    has_begun_ = true;
  }

  Mandel stress_for(const Part& part, const Mandel& strain) const {
    Mandel stress = part.elasticity.stress(strain);
    if (is_sheet_) stress[2] = 0;
    return stress;
  }

  PointTensors strained_by(const Part& part, const NodalValues& moved, const Iterate& iterate) const {
    const Forcing& forcing = iterate.forcing;
    PointTensors strains = part.map->strains(part.nodes, moved);
    const auto offset = part.is_tied ? forcing.offset_strains.find(part.element) : forcing.offset_strains.end();
    for (int index = 0; index < count_; ++index) {
      if (offset != forcing.offset_strains.end()) strains[index] += offset->second[index];
      strains[index] = stress_for(part, strains[index]);
      if (feels_pores_)
        strains[index] +=
            -at_point(part, part.points[index], iterate.pores, &Pore::expansion) * relief_by_expansion(part);
    }
    return strains;
  }

  /// The tangent less the dry, elastic stiffness, times the weight; none where they are the same.
  Moduli changes_of_stiffness(const Part& part, double damping, bool must_be_definite) const {
    const Material& material = space_.material_of(part.element);
    Moduli moduli;
    for (int index = 0; index < count_; ++index) {
      const Point& point = part.points[index];
      const double stiffness = material.stiffness_share(point.loading.weakening);
      if (!point.flows() && stiffness == 1) continue;
      std::optional<MandelMatrix> slopes;
      respond(material, point.settled, point.loading, &slopes);
      if (slopes && must_be_definite) slopes = definite_slopes(part.elasticity, *slopes);
      MandelMatrix& change = moduli[index].emplace();
      for (int i = 0; i < 6; ++i) {
        const Mandel elastic = stress_for(part, Mandel::unit(i));
        const Mandel tangent = slopes ? (1 - damping) * (*slopes * elastic) + damping * elastic : elastic;
        change.columns[i] = point.weight * (stiffness * tangent - elastic);
      }
    }
    return moduli;
  }

  const Space& space_;
  int count_;
  bool is_sheet_;
  /// Whether any inelastic ground expands, swells or leaches.
  bool feels_pores_;
  std::vector<Part> parts_;
  /// Of the untied elements.
  std::deque<StrainMap> maps_;
  bool has_begun_ = false;
  /// What the points were last evaluated for.
  NodalValues displacement_;
  Unknowns felt_;
  std::array<double, 3> settings_{};
};

}  // namespace

TermPointer plasticity(const Space& space) { return std::make_unique<Plasticity>(space); }

}  // namespace talus
