#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "talus/base/keys.hpp"
#include "talus/model/time_step.hpp"

namespace talus {

class Formula;
class Series;

/// A quantity that may vary in space and time: a constant, a scaled series or a formula.
class Value {
 public:
  Value(double constant = 0) : factor_(constant) {}
  Value(std::shared_ptr<const Series> series, double scale) : factor_(scale), series_(std::move(series)) {}
  explicit Value(std::shared_ptr<const Formula> formula) : formula_(std::move(formula)) {}

  /// At the end of the step, as approached from within it.
  double at(const Vec3& position, const TimeStep& step) const;
  /// As a flux: for a series, the rate that makes the step take in exactly the series' integral.
  double rate(const Vec3& position, const TimeStep& step) const;

  /// Null unless it follows one.
  const Series* series() const { return series_.get(); }
  double scale() const { return factor_; }

 private:
  double factor_ = 1;
  std::shared_ptr<const Series> series_;
  std::shared_ptr<const Formula> formula_;
};

/// Declares and reads the keys that take values, and notes which series they name.
class ValueReader {
 public:
  using SeriesList = std::vector<std::shared_ptr<const Series>>;

  ValueReader() = default;
  ValueReader(int dimension, SeriesList series) : dimension_(dimension), series_(std::move(series)) {}

  int dimension() const { return dimension_; }
  const SeriesList& series_named() const { return named_; }

  static Form form(const Unit& unit);
  Value read(const Entry& entry, const Unit& unit);
  /// A list with a value for each axis.
  std::vector<Value> read_vector(const Entry& entry, const Unit& unit);
  Key& declare(Keys& keys, std::string name, std::optional<Value>& target, const Unit& unit, std::string meaning);

 private:
  Value read_series(const Entry& name, std::optional<double> scale, const Unit& unit);

  int dimension_ = 3;
  SeriesList series_;
  SeriesList named_;
};

}  // namespace talus
