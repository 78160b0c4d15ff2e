#pragma once

#include <cmath>
#include <limits>

#include "study/distribution.hpp"

// A study with its keys and results looked up, and its quantities in SI.

namespace talus {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct Parameter {
  /// In the study, with the dotted key that it sets.
  Place place{};
  /// None if the key takes no quantity.
  std::optional<Unit> unit{};
  /// The unit that its values were given in; empty for bare numbers.
  std::string typed_unit{};
  /// A range alone is a uniform one.
  Distribution distribution{};
  std::optional<Vec3> correlation_length{};
  /// Of a calibration.
  double start = 0;
  /// Of a sweep, and each as a number or NaN.
  std::vector<Entry> choices{};
  std::vector<double> numbers{};

  const std::string& key() const { return place.key; }
  /// What a sample holds for this share of its distribution.
  double drawn(double share) const { return correlation_length ? share : distribution.quantile(share); }
};

struct Output {
  /// Its table in the study.
  Entry given{};
  std::string name{};
  Unit unit = units::one;
  Study::Take take = Study::Take::last;
};

struct Observation {
  Entry given{};
  Unit unit = units::one;
  double deviation = 0;
};

/// The input of one run.
struct Sample {
  /// By parameter. In a sweep, the index of a choice; for a random field, a share that tells it from all others.
  std::vector<double> values{};
  int scenario = -1;

  bool operator==(const Sample&) const = default;
};

/// A column against time.
struct TimeCurve {
  std::vector<double> times{};
  std::vector<double> values{};
};

struct Run {
  /// From 1.
  int number = 0;
  Sample sample{};
  ExitStatus status = ExitStatus::done;
  /// Why it did not finish, or else its warnings.
  std::string message{};
  /// NaN where it has none.
  std::vector<double> outputs{};
  /// Computed less measured, in deviations.
  std::vector<double> residuals{};
  /// When it first passed the limit, or broke off.
  double failure_time = no_value;
  /// For the report, and of some runs only: the columns of the outputs, and then of the observations.
  std::vector<TimeCurve> curves{};
  double seconds = 0;
  /// The part of them that the stages took.
  double solving_seconds = 0;
  bool has_built_cover = false;

  bool is_finished() const { return status == ExitStatus::done; }
  void add_message(const std::string& sentence) { message += (message.empty() ? "" : " ") + sentence; }
  /// The root mean square of its residuals.
  double misfit() const {
    double squares = 0;
    for (const double residual : residuals) squares += residual * residual;
    return residuals.empty() ? no_value : std::sqrt(squares / static_cast<double>(residuals.size()));
  }
};

struct Limit {
  int output = 0;
  double value = 0;
  bool fails_below = true;

  /// Negative beyond the limit.
  double margin(double found) const { return fails_below ? found - value : value - found; }
  double margin(const Run& run) const { return margin(run.outputs[output]); }
  /// A run without the output is not known to be safe.
  bool is_failed_by(const Run& run) const { return !(margin(run) >= 0); }
};

struct Plan {
  Study settings{};
  std::vector<Parameter> parameters{};
  std::vector<Output> outputs{};
  std::vector<Observation> observations{};
  std::optional<Limit> failure{};
  /// If the limit is on an extreme over time: the times between which it may first be passed.
  std::optional<std::array<double, 2>> passage_span{};

  int dimension() const { return static_cast<int>(parameters.size()); }
  /// Of a point of the unit cube.
  Sample sample_at(const std::vector<double>& shares) const {
    Sample sample{shares};
    for (int axis = 0; axis < dimension(); ++axis) sample.values[axis] = parameters[axis].drawn(shares[axis]);
    return sample;
  }
};

}  // namespace talus
