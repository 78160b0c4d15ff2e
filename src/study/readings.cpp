#include "study/readings.hpp"

#include <fmt/format.h>

#include "base/progress.hpp"
#include "output/tables.hpp"
#include "study/stage_figures.hpp"

namespace talus {
namespace {

/// For the report.
constexpr int runs_with_curves = 40;
constexpr std::size_t points_of_curves = 400;

bool covers(const Stage& stage, double time) {
  return time >= stage.start * (1 - time_rounding) && time <= stage.end() * (1 + time_rounding);
}

bool any_covers(const Case& model, const std::vector<bool>& in_stage, double time) {
  for (std::size_t stage = 0; stage < in_stage.size(); ++stage) {
    if (in_stage[stage] && covers(model.stages[stage], time)) return true;
  }
  return false;
}

/// All, unless the table names some.
std::vector<bool> named_stages(const Entry& table, const Case& model) {
  const Entry* names = table.find("stage");
  std::vector<bool> in_stage(model.stages.size(), names == nullptr);
  if (names == nullptr) return in_stage;
  if (names->one_or_many().empty()) names->fail("the list is empty", "Name a stage");
  for (const Entry& name : names->one_or_many()) in_stage[name.index_among(names_of(model.stages), "stage")] = true;
  return in_stage;
}

double time_of(const Entry& time, const Case& model) {
  if (time.kind != Entry::Kind::date) return time.quantity(units::second);
  if (!model.start) time.fail("a date needs the date of time 0", "Add `start = 2020-01-31`, say, to [model]");
  return time.number - *model.start;
}

int figure_stage(const Entry& table, const Case& model) {
  const std::vector<bool> in_stage = stages_of_output(table, model);
  if (std::ranges::count(in_stage, true) > 1) table.find("stage")->fail("a figure is of one stage", "Name only that");
  return static_cast<int>(std::find(in_stage.begin(), in_stage.end(), true) - in_stage.begin());
}

int column_index(const Entry& name, const Case& model) {
  return name.index_among(names_of(history_columns(model)), "history column");
}

/// Only some stages fill the columns of safety factors.
void check_factor_is_found(const Entry& name, const Case& model, const std::vector<bool>& in_stage) {
  if (name.text != "safety_factor" && name.text != "slices_factor") return;
  for (std::size_t stage = 0; stage < in_stage.size(); ++stage) {
    const StageType::Work work = model.stages[stage].type->work();
    const bool is_found =
        name.text == "safety_factor" ? work.strength_reduction || work.slices : work.strength_reduction && work.slices;
    if (in_stage[stage] && is_found) return;
  }
  name.fail("the stage that this is taken from does not compute it", "Name one that does as `stage`");
}

}  // namespace

Unit unit_of_result(const Entry& table, const Case& model) {
  if (const Entry* figure = table.find("figure")) {
    check_stage_figure(model, figure_stage(table, model), *figure);
    return unit_of_stage_figure(figure->text);
  }
  return history_columns(model)[column_index(*table.find("history"), model)].unit;
}

std::vector<bool> stages_of_output(const Entry& table, const Case& model) {
  std::vector<bool> in_stage = named_stages(table, model);
  if (const Entry* time = table.find("time")) {
    if (!any_covers(model, in_stage, time_of(*time, model))) {
      time->fail(fmt::format("{} lies outside the {}", format_duration(time_of(*time, model)),
                             table.find("stage") != nullptr ? "stage" : "run"),
                 fmt::format("Count it from the start of the run, which lasts {}",
                             format_duration(model.stages.back().end())));
    }
  } else if (table.find("stage") == nullptr) {
    std::fill(in_stage.begin(), in_stage.end() - 1, false);
  }
  return in_stage;
}

TimeCurve measurements_of(const Observation& observation, const Case& model) {
  const std::vector<bool> in_stage = named_stages(observation.given, model);
  if (const Entry* value = observation.given.find("value")) return {{no_value}, {value->quantity(observation.unit)}};
  const Entry& name = *observation.given.find("series");
  std::vector<std::string> names;
  names.reserve(model.series.size());
  for (const auto& series : model.series) names.push_back(series->name());
  const Series& series = *model.series[name.index_among(names, "series")];
  if (series.unit() && series.unit()->symbol != observation.unit.symbol) {
    name.fail(fmt::format("the series is {}, and the column {}", series.unit()->measure, observation.unit.measure),
              "Correct the series' `unit`, or `history`");
  }
  TimeCurve within;
  for (std::size_t row = 0; row < series.times().size(); ++row) {
    const double time = series.times()[row];
    // A run that starts with steps has no result at time 0.
    if (!any_covers(model, in_stage, time) || (time == 0 && model.stages[0].end() > 0)) continue;
    within.times.push_back(time);
    within.values.push_back(series.values()[row]);
  }
  if (within.times.empty())
    name.fail("none of its rows lies within the run", "Check `start` in [model], and the series' `time_unit`");
  return within;
}

Readings::Readings(const Plan& plan, const Case& model) : plan_(plan), model_(model) {
  for (const Output& output : plan.outputs) {
    if (const Entry* figure = output.given.find("figure"))
      check_stage_figure(model, figure_stage(output.given, model), *figure);
    follow(output.given, stages_of_output(output.given, model));
  }
  for (const Observation& observation : plan.observations) {
    follow(observation.given, named_stages(observation.given, model));
    measurements_.push_back(measurements_of(observation, model));
  }
}

void Readings::follow(const Entry& table, std::vector<bool> in_stage) {
  const Entry* name = table.find("history");
  const int index = name != nullptr ? column_index(*name, model_) : -1;
  if (name != nullptr) check_factor_is_found(*name, model_, in_stage);
  const bool is_displacement =
      name != nullptr && (name->text.ends_with(".ux") || name->text.ends_with(".uy") || name->text.ends_with(".uz"));
  columns_.push_back({index, is_displacement, ColumnHistory(std::move(in_stage))});
}

void Readings::add_row(int stage, double time, const std::vector<double>& row) {
  for (Column& column : columns_) {
    if (column.index < 0) continue;
    if (stage > stage_)
      column.history.begin_stage(stage, time_, column.is_displacement && model_.stages[stage_].reset_displacement);
    column.history.add(stage, time, row[column.index]);
  }
  stage_ = stage;
  time_ = time;
}

double Readings::output_of(std::size_t index, const RunRecord& record) const {
  const Output& output = plan_.outputs[index];
  if (const Entry* figure = output.given.find("figure")) {
    const int stage = figure_stage(output.given, model_);
    return stage_figure(model_, stage, record.stages[stage], figure->text);
  }
  const Entry* time = output.given.find("time");
  const ColumnHistory& history = columns_[index].history;
  return time != nullptr ? history.at(time_of(*time, model_)) : history.taken(output.take);
}

void Readings::add_residuals(Run& run) const {
  for (std::size_t index = 0; index < measurements_.size(); ++index) {
    const ColumnHistory& history = columns_[plan_.outputs.size() + index].history;
    const auto& [times, values] = measurements_[index];
    for (std::size_t row = 0; row < times.size(); ++row) {
      const double found = std::isnan(times[row]) ? history.taken(Study::Take::last) : history.at(times[row]);
      run.residuals.push_back((found - values[row]) / plan_.observations[index].deviation);
      if (std::isfinite(found)) continue;
      run.add_message(fmt::format("It has no value for {}.", plan_.observations[index].given.find("history")->text));
      return run.residuals.clear();
    }
  }
}

void Readings::fill(Run& run, const RunRecord& record) const {
  if (run.is_finished()) {
    for (std::size_t index = 0; index < plan_.outputs.size(); ++index) {
      run.outputs[index] = output_of(index, record);
      if (std::isnan(run.outputs[index]))
        run.add_message(fmt::format("It has no value for \"{}\".", plan_.outputs[index].name));
    }
    add_residuals(run);
  }
  if (plan_.passage_span && plan_.failure) {
    const Limit& limit = *plan_.failure;
    const double passage = columns_[limit.output].history.first_passage(limit, plan_.outputs[limit.output].take);
    run.failure_time = limit.is_failed_by(run) ? std::fmin(passage, time_) : no_value;
  }
  if (run.number > runs_with_curves && plan_.observations.empty()) return;
  run.curves.reserve(columns_.size());
  for (const Column& column : columns_) run.curves.push_back(column.history.thinned(points_of_curves));
}

}  // namespace talus
