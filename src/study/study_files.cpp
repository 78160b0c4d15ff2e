#include "study/study_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "model/case.hpp"
#include "model/toml_text.hpp"
#include "output/csv_file.hpp"
#include "output/report/page.hpp"
#include "output/result_folder.hpp"
#include "output/study/page.hpp"
#include "study/readings.hpp"
#include "talus/base/version.hpp"

namespace talus {
namespace {

using Json = nlohmann::ordered_json;

constexpr int study_format = 1;
constexpr const char* table_name = "study.csv";
constexpr const char* figures_name = "study.json";
constexpr std::size_t most_runs_drawn = 4000;
constexpr std::size_t most_messages_shown = 30;
constexpr std::size_t longest_case_shown = 200000;

std::string number_cell(double number) { return std::isnan(number) ? "" : fmt::format("{}", number + 0.0); }

std::string parameter_cell(const Parameter& parameter, double value) {
  if (parameter.choices.empty()) return parameter.correlation_length ? "" : number_cell(value);
  const auto choice = static_cast<std::size_t>(value);
  return std::isnan(parameter.numbers[choice]) ? csv_cell(text_of(parameter.choices[choice]))
                                               : number_cell(parameter.numbers[choice]);
}

void write_table(std::ostream& table, const Plan& plan, const std::vector<Run>& runs) {
  const auto& scenarios = plan.settings.scenarios;
  table << "sample," << (scenarios.empty() ? "" : "scenario,");
  for (const Parameter& parameter : plan.parameters) table << csv_cell(parameter.key()) << ',';
  for (const Output& output : plan.outputs) table << csv_cell(output.name) << ',';
  table << (plan.passage_span ? "failure_time," : "") << (plan.observations.empty() ? "" : "misfit,")
        << "status,message\n";
  for (const Run& run : runs) {
    table << run.number << ',';
    if (!scenarios.empty()) table << csv_cell(scenarios[run.sample.scenario].name) << ',';
    for (int axis = 0; axis < plan.dimension(); ++axis)
      table << parameter_cell(plan.parameters[axis], run.sample.values[axis]) << ',';
    for (const double value : run.outputs) table << number_cell(value) << ',';
    if (plan.passage_span) table << number_cell(run.failure_time) << ',';
    if (!plan.observations.empty()) table << number_cell(run.misfit()) << ',';
    table << static_cast<int>(run.status) << ',' << csv_cell(run.message) << '\n';
  }
}

Json figures_json(const Case& model, const Plan& plan, const StudyRecord& record) {
  double seconds = 0;
  double solving_seconds = 0;
  for (const Run& run : record.runs) {
    seconds += run.seconds;
    solving_seconds += run.solving_seconds;
  }
  Json json{{"format", study_format},
            {"status", record.status},
            {"version", version()},
            {"title", model.title},
            {"type", plan.settings.type_name()},
            {"seed", plan.settings.seed},
            {"runs", record.runs.size()},
            {"unfinished", std::ranges::count(record.runs, false, &Run::is_finished)},
            {"reused", record.reused}};
  if (!record.message.empty()) json["message"] = record.message;
  for (const auto& [path, value] : record.findings.figures) {
    Json* place = &json;
    for (const std::string& name : path) place = &(*place)[name];
    std::visit([place](const auto& figure) { *place = figure; }, value);
  }
  json["ranks"] = record.ranks;
  json["groups"] = record.groups;
  json["covers_rebuilt"] = std::ranges::count(record.runs, true, &Run::has_built_cover);
  json["seconds"] = {{"total", record.seconds}, {"runs", seconds}, {"stages", solving_seconds}};
  json["warnings"] = record.findings.warnings;
  return json;
}

Json parameter_json(const Parameter& parameter, int dimension) {
  const Distribution& distribution = parameter.distribution;
  Json json{{"name", parameter.key()},
            {"unit", parameter.unit.value_or(units::one).symbol},
            {"law", Study::law_names[static_cast<int>(distribution.law)]},
            {"mean", distribution.mean},
            {"deviation", distribution.deviation},
            {"low", distribution.low},
            {"high", distribution.high},
            {"start", parameter.start},
            {"numbers", parameter.numbers},
            {"choices", Json::array()},
            {"lengths", Json::array()}};
  const auto in_si = [&parameter](double number) {
    return convert(number, parameter.typed_unit, parameter.unit.value_or(units::one)).value_or(no_value);
  };
  // The page cannot shift a scale of temperature.
  if (!parameter.typed_unit.empty() && in_si(0) == 0)
    json["shown"] = {{"symbol", parameter.typed_unit}, {"size", in_si(1)}};
  for (const Entry& choice : parameter.choices) json["choices"].push_back(text_of(choice));
  for (int axis = 0; parameter.correlation_length && axis < dimension; ++axis)
    json["lengths"].push_back((*parameter.correlation_length)[axis]);
  return json;
}

/// The keys of an output's or an observation's table, as typed.
Json result_json(const Entry& given, const Unit& unit) {
  Json json{{"unit", unit.symbol}};
  for (const Entry& item : given.items) json[item.name] = text_of(item);
  return json;
}

Json run_json(const Run& run, bool with_curves) {
  Json json{{"number", run.number},        {"scenario", run.sample.scenario},
            {"values", run.sample.values}, {"outputs", run.outputs},
            {"status", run.status},        {"misfit", run.misfit()},
            {"curves", Json::array()}};
  if (!with_curves) return json;
  for (const TimeCurve& curve : run.curves) json["curves"].push_back({{"xs", curve.times}, {"ys", curve.values}});
  return json;
}

void add_plan(const Case& model, const Plan& plan, Json& data) {
  for (const char* list : {"parameters", "scenarios", "outputs", "observations"}) data[list] = Json::array();
  for (const Parameter& parameter : plan.parameters)
    data["parameters"].push_back(parameter_json(parameter, model.dimension()));
  for (const Study::Scenario& scenario : plan.settings.scenarios)
    data["scenarios"].push_back({{"name", scenario.name}, {"settings", text_of({.items = scenario.settings})}});
  for (const Output& output : plan.outputs) data["outputs"].push_back(result_json(output.given, output.unit));
  for (const Observation& observation : plan.observations) {
    const TimeCurve measured = measurements_of(observation, model);
    Json json = result_json(observation.given, observation.unit);
    json.update({{"deviation", observation.deviation}, {"xs", measured.times}, {"ys", measured.values}});
    data["observations"].push_back(std::move(json));
  }
  if (const auto& limit = plan.failure)
    data["failure"] = {{"output", limit->output}, {"value", limit->value}, {"isBelow", limit->fails_below}};
}

/// src/output/study/page/data.js describes it.
Json page_json(const CaseSource& source, const Case& model, const Plan& plan, const StudyRecord& record, Json figures) {
  const int best = figures.value("best_sample", 0);
  Json data{{"format", study_page_format},
            {"title", model.title},
            {"figures", std::move(figures)},
            {"start", model.start ? Json(*model.start) : Json()},
            {"file", source.file.filename().string()},
            {"text", source.text.substr(0, longest_case_shown)},
            {"textIsCut", source.text.size() > longest_case_shown},
            {"overrides", source.overrides},
            {"runs", Json::array()},
            {"messages", Json::array()}};
  add_plan(model, plan, data);
  for (const Run& run : record.runs) {
    const bool with_curves = plan.observations.empty() || run.number == 1 || run.number == best;
    if (data["runs"].size() < most_runs_drawn || run.number == best) data["runs"].push_back(run_json(run, with_curves));
    if (run.number == best) data["residuals"] = run.residuals;
    if (!run.is_finished() && data["messages"].size() < most_messages_shown)
      data["messages"].push_back({{"number", run.number}, {"status", run.status}, {"text", run.message}});
  }
  return data;
}

}  // namespace

std::vector<std::string> study_file_names(const Case& model) {
  if (!model.output.report) return {table_name, figures_name};
  return {table_name, figures_name, study_page_data_name, report::page_name};
}

void write_study(const std::filesystem::path& folder, const CaseSource& source, const Case& model, const Plan& plan,
                 const StudyRecord& record) {
  constexpr auto lenient = Json::error_handler_t::replace;
  write_file(folder / table_name, [&](std::ostream& table) { write_table(table, plan, record.runs); });
  const Json figures = figures_json(model, plan, record);
  write_file(folder / figures_name, figures.dump(2, ' ', false, lenient) + "\n");
  if (!model.output.report) return;
  write_file(folder / study_page_data_name,
             page_json(source, model, plan, record, figures).dump(-1, ' ', false, lenient));
  write_study_page(folder);
}

}  // namespace talus
