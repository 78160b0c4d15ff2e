#include "talus/model/value.hpp"

#include <fmt/format.h>

#include "model/formula.hpp"
#include "model/series.hpp"

namespace talus {

double Value::at(const Vec3& position, const TimeStep& step) const {
  if (formula_) return formula_->at(position, step.end);
  if (!series_) return factor_;
  return factor_ * (step.length() > 0 ? series_->just_before(step.end) : series_->at(step.end));
}

double Value::rate(const Vec3& position, const TimeStep& step) const {
  if (!series_ || step.length() == 0) return at(position, step);
  const double carried =
      step.carry == 0 ? 0 : step.carry * series_->integral(step.start - step.last_length, step.start);
  return factor_ * (series_->integral(step.start, step.end) - carried) / step.weight;
}

Form ValueReader::form(const Unit& unit) {
  const Form table{"", R"({"type":"object","additionalProperties":false,"properties":{"series":{"type":"string"},)"
                       R"("scale":{"type":["number","string"]},"formula":{"type":"string"}}})"};
  return {fmt::format("value in {}", unit.symbol), forms::either(forms::quantity(unit), table).schema};
}

Value ValueReader::read_series(const Entry& name, std::optional<double> scale, const Unit& unit) {
  std::vector<std::string> names;
  for (const auto& series : series_) names.push_back(series->name());
  const auto& series = series_[name.index_among(names, "series")];
  // A scale may be meant to turn one quantity into another, such as a level into a pressure.
  if (series->unit() && series->unit()->symbol != unit.symbol && std::abs(scale.value_or(1)) == 1) {
    name.fail(
        fmt::format("the series \"{}\" is {}, and this key takes {}", name.text, series->unit()->measure, unit.measure),
        "Correct the series' `unit`; for amounts per row, such as rain in mm, add `totals = true`");
  }
  named_.push_back(series);
  return {series, scale.value_or(1)};
}

Value ValueReader::read(const Entry& entry, const Unit& unit) {
  if (entry.kind != Entry::Kind::table) return entry.quantity(unit);
  Value value;
  std::optional<double> scale;
  Keys keys;
  keys.quantity("scale", scale, units::one, "");
  keys.custom("series", forms::text(), "", [&](const Entry& name) { value = read_series(name, scale, unit); });
  keys.custom("formula", forms::text(), "", [&](const Entry& text) { value = Value(std::make_shared<Formula>(text)); });
  keys.exclusive({"series", "formula"}, true);
  keys.exclusive({"formula", "scale"}, false);
  keys.read(entry);
  return value;
}

std::vector<Value> ValueReader::read_vector(const Entry& entry, const Unit& unit) {
  std::vector<Value> values;
  for (const Entry& item : entry.list_of(dimension_, "values, one per axis")) values.push_back(read(item, unit));
  return values;
}

Key& ValueReader::declare(Keys& keys, std::string name, std::optional<Value>& target, const Unit& unit,
                          std::string meaning) {
  return keys.custom(std::move(name), form(unit), std::move(meaning),
                     [this, &target, unit](const Entry& entry) { target = read(entry, unit); });
}

}  // namespace talus
