#include "physics/terms.hpp"
#include "space/locator.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;

/// A place at which a bar's strain is read.
struct Gauge {
  int bar;
  int piece;
  int point;
  /// The length of bar that it stands for, in a metre of thickness or in the ring.
  double length;
  /// The strain is their sum with the displacement: over all ranks if `element` is -1, which is between two ends.
  std::vector<std::pair<int, double>> weights{};
  int element = -1;
  /// The strain now, and that at which the bar is just taut.
  double strain = 0;
  double taut = 0;
};

class Bars : public Term {
 public:
  Bars(const Space& space, int stage, const State& state) : space_(space), bars_(space.model().bars) {
    for (int bar = 0; bar < std::ssize(bars_); ++bar) {
      if (!space.model().stages[stage].standing.bars[bar]) continue;
      if (bars_[bar].bonded) {
        add_bonded(bar, state.bars[bar]);
      } else {
        add_anchor(bar, state.bars[bar][0]);
      }
    }
  }

  void begin_step(const Stepping& /*stepping*/, const State& /*before*/, Forcing& /*forcing*/) override {
    has_begun_ = false;
  }

  void prepare(const Iterate& iterate) override {
    if (!has_begun_) {
      read_strains(iterate.before.unknowns[displacement]);
      for (Gauge& gauge : gauges_)
        gauge.taut = gauge.strain - iterate.before.bars[gauge.bar][gauge.piece].strains[gauge.point];
      has_begun_ = true;
    }
    read_strains(iterate.unknowns[displacement]);
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[displacement]) return;
    for (const Gauge& gauge : gauges_) {
      for (const auto& [index, weight] : gauge.weights)
        residual.loss[displacement][index] += weight * gauge.length * force_at(gauge);
    }
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[displacement]) return;
    const double damping = iterate.yielding.damping;
    for (const Gauge& gauge : gauges_) {
      if (gauge.element < 0) tangent.add_link({stiffness_at(gauge, damping), gauge.weights});
    }
    add_bonded_stiffness(damping, tangent.block(displacement, displacement));
    tangent.add_stiffness_estimate([this, damping](NodeMatrix& stiffness, std::vector<int>& is_irregular) {
      add_bonded_stiffness(damping, stiffness);
      for (const Gauge& gauge : gauges_) {
        if (gauge.element >= 0) is_irregular[gauge.element] = 1;
      }
    });
  }

  bool is_linear_in(Field field) const override { return field != displacement; }

  void settle() override {
    for (Gauge& gauge : gauges_) gauge.taut = gauge.strain - elastic_strain(gauge);
  }

  /// What is absent has the strain with which it will be placed.
  void commit(const Iterate& /*iterate*/, State& after) const override {
    const auto placed = [this](std::size_t bar) { return bars_[bar].prestress / bars_[bar].stiffness; };
    std::vector<std::size_t> firsts{0};
    for (const auto& pieces : after.bars) firsts.push_back(firsts.back() + 2 * pieces.size());
    std::vector<double> gains(firsts.back());
    std::vector<double> negated_forces(bars_.size(), 1);
    for (const Gauge& gauge : gauges_) {
      if (gauge.element < 0 && !space_.ranks().is_root()) continue;
      gains[firsts[gauge.bar] + 2UL * gauge.piece + gauge.point] = elastic_strain(gauge) - placed(gauge.bar);
      negated_forces[gauge.bar] = std::min(negated_forces[gauge.bar], -force_at(gauge));
    }
    space_.ranks().sum(gains);
    space_.ranks().min(negated_forces);
    for (std::size_t bar = 0; bar < bars_.size(); ++bar) {
      for (std::size_t i = 0; i < 2 * after.bars[bar].size(); ++i)
        after.bars[bar][i / 2].strains[i % 2] = placed(bar) + gains[firsts[bar] + i];
      after.bar_forces[bar] = negated_forces[bar] > 0 ? std::numeric_limits<double>::quiet_NaN() : -negated_forces[bar];
    }
  }

 private:
  void add_weights(int element, const Vec3& along, const std::function<double(int node)>& weight, Gauge& gauge) const {
    const auto nodes = space_.nodes(displacement).of(element);
    for (int node = 0; node < std::ssize(nodes); ++node) {
      for (int axis = 0; axis < 2; ++axis)
        gauge.weights.emplace_back(2 * nodes[node] + axis, weight(node) * along[axis]);
    }
  }

  void add_bonded(int bar, const std::vector<BarPiece>& pieces) {
    std::vector<SoughtPoint> middles;
    middles.reserve(pieces.size());
    for (const BarPiece& piece : pieces)
      middles.push_back({space_.position(0.5 * (piece.from + piece.to)), surface_slack / 100});
    const std::vector<Location> locations = locate(space_, middles);
    for (int index = 0; index < std::ssize(pieces); ++index) {
      const int element = locations[index].element;
      if (element < 0) continue;
      const std::array ends{pieces[index].from, pieces[index].to};
      const Vec3 along = (ends[1] - ends[0]) / norm(ends[1] - ends[0]);
      std::vector<WeightedPoint> rule;
      add_facet_rule(ends, 2, rule);
      for (int point = 0; point < 2; ++point) {
        const Shapes shapes = space_.basis_of(element).at(rule[point].point);
        const double length = rule[point].weight * space_.ring_at(rule[point].point) / bars_[bar].spacing;
        Gauge& gauge = gauges_.emplace_back(Gauge{bar, index, point, length, {}, element});
        add_weights(
            element, along, [&](int node) { return dot(shapes.gradients[node], along); }, gauge);
      }
    }
  }

  /// It is idle while an end lies in absent ground.
  void add_anchor(int bar, const BarPiece& piece) {
    const std::array ends{piece.from, piece.to};
    const auto locations =
        locate(space_, {{space_.position(ends[0]), surface_slack}, {space_.position(ends[1]), surface_slack}});
    if (!locations[0].found || !locations[1].found) return;
    const double length = norm(ends[1] - ends[0]);
    Gauge& gauge =
        gauges_.emplace_back(Gauge{bar, 0, 0, length * space_.ring_at(mean_point(ends)) / bars_[bar].spacing});
    for (int end = 0; end < 2; ++end) {
      if (locations[end].element < 0) continue;
      const int element = space_.sound_element(locations[end].element);
      const Shapes shapes = space_.basis_of(element).at(ends[end]);
      add_weights(
          element, (ends[end] - ends[1 - end]) / length, [&](int node) { return shapes.values[node] / length; }, gauge);
    }
  }

  void read_strains(const NodalValues& moved) {
    std::vector<double> shared;
    for (Gauge& gauge : gauges_) {
      gauge.strain = 0;
      for (const auto& [index, weight] : gauge.weights) gauge.strain += weight * moved[index];
      if (gauge.element < 0) shared.push_back(gauge.strain);
    }
    if (shared.empty()) return;
    space_.ranks().sum(shared);
    auto sum = shared.begin();
    for (Gauge& gauge : gauges_) {
      if (gauge.element < 0) gauge.strain = *sum++;
    }
  }

  double elastic_strain(const Gauge& gauge) const {
    return std::min(gauge.strain - gauge.taut, bars_[gauge.bar].capacity / bars_[gauge.bar].stiffness);
  }

  double force_at(const Gauge& gauge) const {
    return bars_[gauge.bar].stiffness * std::max(elastic_strain(gauge), 0.0);
  }

  double stiffness_at(const Gauge& gauge, double damping) const {
    const double strain = gauge.strain - gauge.taut;
    return (strain >= 0 && elastic_strain(gauge) == strain ? 1 : damping) * bars_[gauge.bar].stiffness * gauge.length;
  }

  void add_bonded_stiffness(double damping, NodeMatrix& matrix) const {
    for (const Gauge& gauge : gauges_) {
      if (gauge.element < 0) continue;
      const auto nodes = space_.nodes(displacement).of(gauge.element);
      const double stiffness = stiffness_at(gauge, damping);
      std::vector<double> dense(gauge.weights.size() * gauge.weights.size());
      for (std::size_t i = 0; i < gauge.weights.size(); ++i) {
        for (std::size_t j = 0; j < gauge.weights.size(); ++j) {
          dense[(i / 2 * nodes.size() + j / 2) * 4 + i % 2 * 2 + j % 2] =
              stiffness * gauge.weights[i].second * gauge.weights[j].second;
        }
      }
      matrix.add(nodes, nodes, dense.data());
    }
  }

  const Space& space_;
  const std::vector<Reinforcement>& bars_;
  std::vector<Gauge> gauges_;
  bool has_begun_ = false;
};

}  // namespace

TermPointer reinforcement(const Space& space, int stage, const State& state) {
  return std::make_unique<Bars>(space, stage, state);
}

}  // namespace talus
