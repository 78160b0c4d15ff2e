#include "solver/step_error.hpp"

namespace talus {

StepError::StepError(const Space& space, const State& start, double tolerance)
    : space_(space),
      tolerance_(tolerance),
      start_(sample(start.unknowns, start.time)),
      greatest_change_(start_.quantities.size()),
      measured_change_(greatest_change_) {}

/// Elastic displacement follows the pressure and the loads, so it is watched only where there is no flow.
StepError::Sample StepError::sample(const Unknowns& unknowns, double time) const {
  const Numbering& nodes = space_.nodes(Field::pressure);
  if (space_.model().flow) {
    // Pressure counts as far as there is water: in dry ground it swings widely and means little.
    NodalValues pore_stress(nodes.owned());
    NodalValues saturation(nodes.owned());
    for (int node = 0; node < nodes.owned(); ++node) {
      saturation[node] = material_at(space_, node).retention.at(unknowns[Field::pressure][node]).saturation.value;
      pore_stress[node] = saturation[node] * unknowns[Field::pressure][node];
    }
    Sample sample{time, {pore_stress, saturation}};
    if (space_.nodes(Field::fracture_pressure).total() == 0) return sample;
    sample.quantities.resize(4);
    for (int node = 0; node < space_.nodes(Field::fracture_pressure).owned(); ++node) {
      const FractureRetention retention = space_.fractures().retention_at(node);
      const double pressure = retention.possible(unknowns[Field::fracture_pressure][node]);
      sample.quantities[2].push_back(retention.pore_stress(pressure).value);
      sample.quantities[3].push_back(retention.at(pressure).saturation.value);
    }
    return sample;
  }
  const int dimension = space_.dimension();
  NodalValues moved(static_cast<std::size_t>(nodes.owned()) * dimension);
  for (int element = 0; element < space_.cover().owned_elements; ++element) {
    for (int corner = 0; corner <= dimension; ++corner) {
      const std::ptrdiff_t node = nodes.of(element)[corner];
      const std::ptrdiff_t own = space_.nodes(Field::displacement).of(element)[corner];
      if (node < nodes.owned())
        std::copy_n(&unknowns[Field::displacement][own * dimension], dimension, &moved[node * dimension]);
    }
  }
  return {time, {moved}};
}

double StepError::size_of(std::size_t quantity, const std::vector<std::pair<const Sample*, double>>& terms) const {
  const std::size_t width = space_.model().flow ? 1 : space_.dimension();
  const NodalValues& weights = quantity < 2 ? space_.nodal_volumes() : space_.fractures().nodal_areas();
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < start_.quantities[quantity].size(); ++i) {
    double value = 0;
    for (const auto& [sample, factor] : terms) value += factor * sample->quantities[quantity][i];
    sums[0] += weights[i / width] * value * value;
    sums[1] += weights[i / width];
  }
  space_.ranks().sum(sums);
  return std::sqrt(sums[0] / sums[1]);
}

double StepError::of(const Unknowns& unknowns, const TimeStep& step, double horizon) {
  measured_ = sample(unknowns, step.end);
  order_ = step.carry > 0 && trend_.size() > 2 ? 2 : 1;
  if (std::ssize(trend_) <= order_) return 0;
  std::vector<std::pair<const Sample*, double>> off_trend{{&measured_, 1}};
  for (int i = 0; i <= order_; ++i) {
    double lagrange = 1;
    for (int j = 0; j <= order_; ++j)
      lagrange *= j == i ? 1 : (step.end - trend_[j].time) / (trend_[i].time - trend_[j].time);
    off_trend.emplace_back(&trend_[i], -lagrange);
  }
  // The errors of all steps add up, and their number grows as each one's error shrinks.
  const double allowed = order_ == 1 ? 5 * tolerance_ * tolerance_ : std::pow(tolerance_, 1.5);
  const double elapsed = step.end - start_.time;
  double worst = 0;
  for (std::size_t quantity = 0; quantity < start_.quantities.size(); ++quantity) {
    const double change = measured_change_[quantity] = size_of(quantity, {{&measured_, 1}, {&start_, -1}});
    // A change that is still gathering pace is measured against what it will be, or its start would take ever so long.
    const double pace =
        size_of(quantity, {{&measured_, 1}, {&trend_[0], -1}}) / step.length() * elapsed / (change + 1e-300);
    const double outlook =
        std::min(std::pow((horizon - start_.time) / elapsed, std::clamp(2 * pace - 1, 0.0, 1.0)), 100.0);
    const double noise = 1e-5 * size_of(quantity, {{&measured_, 1}}) + 1e-12;
    const double error = step.weight / (step.end - trend_[order_].time) * size_of(quantity, off_trend);
    worst = std::max(worst, error / (allowed * std::max({greatest_change_[quantity], outlook * change, noise})));
  }
  return worst;
}

void StepError::accept() {
  std::ranges::transform(greatest_change_, measured_change_, greatest_change_.begin(), std::ranges::max);
  trend_.push_front(std::move(measured_));
  if (trend_.size() > 3) trend_.pop_back();
}

}  // namespace talus
