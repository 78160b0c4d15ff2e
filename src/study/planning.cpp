#include "study/planning.hpp"

#include <fmt/format.h>

#include "base/unit_watch.hpp"
#include "model/read_case.hpp"
#include "model/toml_text.hpp"
#include "study/designs.hpp"
#include "study/methods.hpp"
#include "study/readings.hpp"

namespace talus {
namespace {

constexpr int spare_trials = 16;

/// Of a difference, which on a scale of temperature does not count from its zero.
double read_deviation(const Entry& entry, const Unit& unit) {
  const std::string symbol = entry.unit_symbol();
  const double deviation = entry.quantity(unit) - (symbol.empty() ? 0 : convert(0, symbol, unit).value_or(0));
  if (deviation <= 0) entry.fail(entry.text + " is out of range", "Give a value above 0");
  return deviation;
}

bool looks_like_quantity(const Entry& entry) {
  return entry.kind == Entry::Kind::number ||
         (entry.kind == Entry::Kind::text && entry.text.find_first_of("0123456789+-. ") == 0);
}

/// Reads the case with a value for the parameter's key, and so finds its unit. A quantity may be out of range, which
/// only its runs will suffer from. Returns whether the key takes whole numbers.
bool try_value(const CaseSource& source, Entry root, const Entry& value, Parameter& parameter) {
  set_study_key(root, parameter.place, value);
  const Place place{value.place.file, value.place.line, parameter.key()};
  const UnitWatch watch(place);
  try {
    case_of_entries(root, source.file);
  } catch (const InputError& error) {
    const bool is_blamed = std::string_view(error.what()).starts_with(place.text());
    const bool is_quantity = watch.unit() && looks_like_quantity(value);
    if (!is_quantity && (is_blamed || looks_like_quantity(value))) throw;
  }
  if (watch.unit()) parameter.unit = watch.unit();
  return watch.is_whole_number();
}

void read_choices(const CaseSource& source, const Entry& root, const Entry& values, Parameter& parameter) {
  parameter.choices = values.list();
  for (const Entry& choice : parameter.choices) {
    if (!parameter.unit || !looks_like_quantity(choice)) try_value(source, root, choice, parameter);
    const bool is_quantity = parameter.unit && looks_like_quantity(choice);
    if (is_quantity) parameter.typed_unit = choice.unit_symbol();
    parameter.numbers.push_back(is_quantity ? choice.quantity(*parameter.unit, true) : no_value);
  }
}

Distribution read_distribution(const Study::Parameter& given, const Unit& unit) {
  Distribution distribution{given.law};
  if (const Entry* range = given.table.find("range")) {
    distribution.low = range->items[0].quantity(unit);
    distribution.high = range->items[1].quantity(unit);
    if (distribution.low >= distribution.high)
      range->fail("the first value is not below the second", "Write [low, high]");
    return distribution;
  }
  const Entry& mean = *given.table.find("mean");
  distribution.mean = mean.quantity(unit);
  distribution.deviation = read_deviation(*given.table.find("deviation"), unit);
  if (given.law == Study::Law::lognormal && distribution.mean <= 0)
    mean.fail("a lognormal quantity is above 0", "Give its own mean, and not that of its logarithm");
  return distribution;
}

double start_of(Entry root, const Parameter& parameter, const Unit& unit) {
  const Entry& own = entry_at(root, parameter.place);
  const double low = parameter.distribution.low;
  const double high = parameter.distribution.high;
  if (looks_like_quantity(own)) return std::clamp(own.quantity(unit, true), low, high);
  return low > 0 ? std::sqrt(low * high) : (low + high) / 2;
}

Parameter read_parameter(const CaseSource& source, const Entry& root, const Study::Parameter& given) {
  const Entry& key = *given.table.find("key");
  Parameter parameter{.place = {key.place.file, key.place.line, key.text},
                      .correlation_length = given.correlation_length};
  if (const Entry* values = given.table.find("values")) {
    read_choices(source, root, *values, parameter);
    return parameter;
  }
  const Entry* range = given.table.find("range");
  const Entry& example = range != nullptr ? range->items[1] : *given.table.find("mean");
  const bool is_whole = try_value(source, root, example, parameter);
  if (!parameter.unit || is_whole) {
    throw InputError(parameter.place, is_whole ? "this key takes whole numbers" : "this key takes no quantity",
                     "Vary it in a sweep, or choose another");
  }
  const Unit unit = *parameter.unit;
  if (unit.symbol != units::one.symbol) parameter.typed_unit = example.unit_symbol();
  parameter.distribution = read_distribution(given, unit);
  parameter.start = start_of(root, parameter, unit);
  return parameter;
}

void check_size(const Plan& plan) {
  constexpr int most_parameters = 1000;
  if (plan.dimension() > most_parameters)
    throw InputError(plan.settings.place, fmt::format("there are over {} parameters", most_parameters), "Give fewer");
  if (planned_runs(plan) <= most_runs) return;
  throw InputError(plan.settings.place,
                   fmt::format("this makes {:.3g} runs, and the most is {:.0f}", planned_runs(plan), most_runs),
                   "Give fewer samples, parameters or values");
}

/// The column of a random field has the unit of its key.
Unit unit_of_output(const Entry& table, const Case& model, const Plan& plan) {
  const Entry* column = table.find("history");
  const Unit unit = unit_of_result(table, model);
  for (const Parameter& parameter : plan.parameters) {
    if (column != nullptr && parameter.correlation_length && parameter.unit &&
        column->text.ends_with(parameter.key().substr(parameter.key().rfind('.'))))
      return *parameter.unit;
  }
  return unit;
}

void plan_failure(const Entry& table, const Case& model, Plan& plan) {
  const int index = table.find("output")->index_among(names_of(plan.outputs), "output");
  const Output& output = plan.outputs[index];
  const bool fails_below = table.find("below") != nullptr;
  plan.failure = {index, table.find(fails_below ? "below" : "above")->quantity(output.unit), fails_below};
  const bool is_extreme = output.take != Study::Take::last && fails_below == (output.take == Study::Take::min);
  const std::vector<bool> in_stage = stages_of_output(output.given, model);
  for (std::size_t stage = 0; is_extreme && !plan.passage_span && stage < in_stage.size(); ++stage) {
    if (in_stage[stage] && model.stages[stage].type->duration() > 0)
      plan.passage_span = {model.stages[stage].start, model.stages.back().end()};
  }
}

}  // namespace

Plan plan_parameters(const CaseSource& source, const Study& study) {
  Plan plan{study};
  const Entry root = entries_of(source, plan, {.scenario = study.scenarios.empty() ? -1 : 0});
  plan.parameters.reserve(study.parameters.size());
  for (const Study::Parameter& given : study.parameters) plan.parameters.push_back(read_parameter(source, root, given));
  check_size(plan);
  return plan;
}

std::vector<Sample> trial_samples(const Plan& plan) {
  const Study::Type type = plan.settings.type;
  if (type == Study::Type::calibration) {
    Sample start{std::vector<double>(plan.dimension())};
    std::ranges::transform(plan.parameters, start.values.begin(), &Parameter::start);
    return {start};
  }
  Points points = latin_hypercube_points(plan.dimension() > 0 ? spare_trials : 0, plan.dimension(), 0);
  points.emplace(points.begin(), plan.dimension(), type == Study::Type::sweep ? 0 : 0.5);
  std::vector<Sample> samples;
  for (const std::vector<double>& point : points) {
    Sample& sample = samples.emplace_back(plan.sample_at(point));
    if (!plan.settings.scenarios.empty()) sample.scenario = 0;
    for (int axis = 0; type == Study::Type::sweep && axis < plan.dimension(); ++axis)
      sample.values[axis] = std::floor(point[axis] * static_cast<double>(plan.parameters[axis].choices.size()));
  }
  return samples;
}

void plan_results(const Case& model, Plan& plan) {
  plan.outputs.clear();
  plan.observations.clear();
  for (const Study::Output& output : plan.settings.outputs)
    plan.outputs.push_back({output.table, output.name, unit_of_output(output.table, model, plan), output.take});
  std::size_t measurements = 0;
  for (const Entry& table : plan.settings.observations) {
    const Unit unit = unit_of_result(table, model);
    plan.observations.push_back({table, unit, read_deviation(*table.find("deviation"), unit)});
    measurements += measurements_of(plan.observations.back(), model).times.size();
  }
  if (!plan.observations.empty() && measurements < plan.parameters.size()) {
    throw InputError(plan.settings.place,
                     fmt::format("the measurements within the run ({}) are fewer than the parameters", measurements),
                     "Add observations, or fix some parameters");
  }
  if (plan.settings.failure) plan_failure(*plan.settings.failure, model, plan);
}

}  // namespace talus
