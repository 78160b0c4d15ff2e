// How Newton's method measures its residuals, and how small they have to become.

#include <numeric>
#include <random>

#include "solver/newton.hpp"

namespace talus {
namespace {

constexpr Field displacement = Field::displacement;
constexpr Field pressure = Field::pressure;
/// Of the terms of a residual, about this share is rounding.
constexpr double rounding = 2e-15;
/// Gravity makes terms as large as those of this pressure (Pa), also where the pressure itself is 0.
constexpr double metre_of_water = 1e4;

}  // namespace

Newton::Norms Newton::norms(Vec vector, bool is_weighted) const {
  const VectorValues<const double> values(vector);
  Norms norms;
  for (const Field field : layout_.fields()) {
    const NodalValues& weights = linear_->weights()[field];
    const auto own = values.subspan(layout_.start(field), layout_.size(field));
    norms[field] = std::transform_reduce(
        own.begin(), own.end(), weights.begin(), 0.0, std::plus(),
        [is_weighted](double value, double weight) { return std::pow(is_weighted ? value : value * weight, 2); });
  }
  layout_.space().ranks().sum(norms.items);
  for (double& norm : norms.items) norm = std::sqrt(norm);
  return norms;
}

double Newton::combined(const Norms& norms) const {
  double sum = 0;
  for (const Field field : layout_.fields()) sum += std::pow(linear_->emphasis()[field] * norms[field], 2);
  return std::sqrt(sum);
}

// With random signs on the values, the terms of a row add up in squares instead of cancelling.
template <class Value>
Newton::Norms Newton::term_sizes(const Value& value) {
  {
    const VectorValues<double> signed_values(scratch_);
    std::minstd_rand random(1);
    for (const Field field : layout_.fields()) {
      for (int i = 0, end = layout_.size(field); i < end; ++i)
        signed_values[layout_.start(field) + i] = (static_cast<double>(random() & 1024U) / 512 - 1) * value(field, i);
    }
  }
  check(MatMult(linear_->weighted_tangent(), scratch_, product_));
  Norms sizes = norms(product_, true);
  for (const Field field : layout_.fields()) sizes[field] /= linear_->emphasis()[field];
  return sizes;
}

/// A field's residual is measured against its first one. A field that only the others set going starts from none, and
/// is measured against the terms that the solve has made so far. No target lies below rounding.
void Newton::set_targets(int iteration) {
  const Unknowns& unknowns = *unknowns_;
  const auto change = [&](Field field, int i) {
    const double now = unknowns[field][i];
    // Ground that has been wetted conducts far too well for its terms to tell of the suction that it had.
    const double driest = field == pressure && dries_ ? 10 * (std::min(now, 0.0) - metre_of_water) : -HUGE_VAL;
    return now - std::max(guess_[field][i], driest);
  };
  const Norms made = iteration == 0 && !is_resumed_ ? Norms{} : term_sizes(change);
  for (const Field field : layout_.fields()) targets_[field] = tolerance_ * std::max(first_[field], 0.1 * made[field]);
  if (is_inelastic_) {
    // Plastic flow makes large terms that carry no load; and a small step need not be better than the stress before it.
    const double stress = std::sqrt(equations_.plastic_flow(unknowns, fields(), false).whole_energy);
    // Joints alone need carry no stress at all. A support that has moved makes the first residual far larger than that.
    const double least =
        layout_.space().model().has_inelastic_ground() || !has_contact_ ? 0 : 1e-3 * tolerance_ * first_[displacement];
    if (stress > 0) targets_[displacement] = std::max(tolerance_ * stress, least);
  }
  // Ground that dries again along an exponential gains only a factor in each iteration, long after it holds no water.
  if (dries_ && iteration > 0 && targets_[pressure] < first_targets_[pressure] &&
      norms(residual_, true)[pressure] <= 100 * tolerance_ * norms(first_residual_, true)[pressure])
    targets_[pressure] = first_targets_[pressure];
  if (meets_targets()) return;
  // A linear step that starts far above the last rounding needs its solve whatever the rounding is now.
  if (is_linear_ && iteration == 0 && combined(present_) > 1e4 * rounding * last_whole_) return;
  const double least_pressure = layout_.space().model().surroundings.gravity > 0 ? metre_of_water : 0;
  const PerSubstance<double> origins{{least_pressure, air_pressure, zero_celsius, 0}};
  const Norms whole = term_sizes([&](Field field, int i) {
    return std::abs(unknowns[field][i]) + (is_scalar(field) ? origins[substance_of(field)] : 0);
  });
  for (const Field field : layout_.fields()) targets_[field] = std::max(targets_[field], rounding * whole[field]);
  if (combined(whole) > 0) last_whole_ = combined(whole);
  if (layout_.has_transport()) set_emphasis(whole);
}

/// Forces and water share a measure, an energy. Each other substance is scaled so that its target is as large as
/// theirs.
void Newton::set_emphasis(const Norms& whole) {
  PerSubstance<double> scales;
  const auto group = [](Field field) { return is_scalar(field) ? substance_of(field) : Substance::water; };
  for (const Field field : fields())
    scales[group(field)] = std::max({scales[group(field)], targets_[field], 1e-4 * tolerance_ * whole[field]});
  const double common = scales[Substance::water] > 0 ? scales[Substance::water] : 1;
  PerField<double> emphasis;
  for (const Field field : all_fields) emphasis[field] = scales[group(field)] > 0 ? common / scales[group(field)] : 1;
  linear_->set_emphasis(emphasis);
}

/// Dry ground has so small a diagonal that its residual weighs far more than it does once the ground is wet.
void Newton::measure_first(int iteration) {
  if (iteration == 0 && !is_resumed_) {
    first_ = present_;
    check(VecCopy(residual_, first_residual_));
  } else if (tangent_iteration_ == iteration && dries_) {
    const Norms again = norms(first_residual_, false);
    for (const Field field : layout_.scalars()) first_[field] = std::min(first_[field], 10 * again[field]);
  }
}

bool Newton::meets_targets() const {
  return std::ranges::all_of(layout_.fields(), [this](Field field) { return present_[field] <= targets_[field]; });
}

double Newton::least_target() const {
  double least = HUGE_VAL;
  for (const Field field : layout_.fields()) {
    // A field that is 0 throughout has no target.
    if (targets_[field] > 0 || !layout_.has_transport())
      least = std::min(least, linear_->emphasis()[field] * targets_[field]);
  }
  return least;
}

/// Whether a step changes only the last digits of each field, so that the residual left is rounding.
bool Newton::is_negligible(Vec step) const {
  const VectorValues<const double> values(step);
  std::vector<double> squares;
  for (const Field field : layout_.fields()) {
    double of_step = 0;
    double of_field = 0;
    for (int i = 0; i < layout_.size(field); ++i) {
      const double weight = linear_->weights()[field][i];
      of_step += std::pow(values[layout_.start(field) + i] / weight, 2);
      of_field += std::pow((*unknowns_)[field][i] / weight, 2);
    }
    squares.push_back(of_step - 1e-22 * of_field);
  }
  layout_.space().ranks().sum(squares);
  return std::ranges::all_of(squares, [](double excess) { return excess <= 0; });
}

}  // namespace talus
